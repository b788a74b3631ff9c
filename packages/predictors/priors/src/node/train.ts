import { InputError, mergeSettings, parseSettings } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { latentGrid, requireCodes, type Tokenizer } from "@reverie/contracts";
import { type Dataset, openDataset } from "@reverie/datasets";
import { type Key, randomKey } from "@reverie/tensor";
import { type DataOptions, type TokenizerTrainOptions, withPreprocessing } from "@reverie/tokenize";
import { changesOf, type Recipe, TrainingSettings, type TrainResult, withModelOf } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import { z } from "zod";
import { type PriorParts, sizeFor } from "../domain.js";
import type { CodeBatch, Prior } from "../prior.js";
import { isNumbering } from "./classes.js";
import { type CodeFile, readCodes } from "./codes.js";
import type { PriorRecipeOptions } from "./recipe.js";

/** The shares of a timed run by which decoding its footage, and then encoding it, must be done. */
const DECODED = 0.08;
const ENCODED = 0.19;

/** The seconds that are left, when asked, for each part of preparing a timed run's footage. */
export function preparationBudget({
  minutes,
  startedAt = Date.now(),
}: Pick<TokenizerTrainOptions, "minutes" | "startedAt">): Record<"decoding" | "encoding", () => number | undefined> {
  const began = Date.now();
  const until = (share: number): number | undefined =>
    minutes && Math.max(1, (began + share * (startedAt + minutes * 60_000 - began) - Date.now()) / 1000);
  return { decoding: () => until(DECODED), encoding: () => until(ENCODED) };
}

/** What a prior's preset holds beside the model's settings. */
export const RunSettings = z.strictObject({
  training: TrainingSettings.prefault({}),
  tokenizer: z
    .record(z.string(), z.unknown())
    .default({})
    .describe("Settings of the tokenizer to train first, when no tokenizer is given"),
  tokenizerShare: z
    .number()
    .gt(0)
    .lt(1)
    .default(0.3)
    .describe("Share of a timed run that training the tokenizer takes"),
});
type RunSettings = z.output<typeof RunSettings>;

export interface PriorTrainOptions<Model> extends Omit<TokenizerTrainOptions, "init"> {
  /** Needed unless `data` is a `.npy` file of codes, or `init` brings one. */
  readonly tokenizer?: Tokenizer;
  /** A prior to fine-tune. Its settings replace the preset's, but for `training`. */
  readonly init?: Model;
}

/** What training needs to know of one kind of prior. */
export interface PriorFamily<Model, Preset> {
  readonly presets: URL;
  readonly schema: z.ZodType<Preset>;
  /** Consecutive frames in a training sample. */
  frames(preset: Preset, tokenizer?: Tokenizer): number;
  create(settings: Omit<Preset, keyof RunSettings>, parts: PriorParts, key: Key): Model;
  recipe(prior: Model, data: Dataset | CodeFile, options: PriorRecipeOptions): Promise<Recipe<CodeBatch>>;
}

/** Reads a `.npy` file of codes, or opens footage in windows of `frames`, prepared as the tokenizer's own was. */
export async function openCodeData(
  data: string | readonly string[],
  { tokenizer, frames, ...options }: DataOptions & { readonly tokenizer?: Tokenizer; readonly frames: number },
): Promise<Dataset | CodeFile> {
  const paths = [data].flat();
  if (paths.length === 1 && /\.npy$/i.test(paths[0])) return readCodes(paths[0], { ...options, tokenizer });
  if (!tokenizer) throw new InputError(`${paths.join(", ")}: footage needs a tokenizer; give one, or give .npy codes`);
  // A window that does not fit is refused before any decoding.
  latentGrid(requireCodes(tokenizer).spec, {
    frames,
    width: tokenizer.spec.stride[2],
    height: tokenizer.spec.stride[1],
  });
  const prepared = withPreprocessing(tokenizer, options);
  return openDataset(data, { ...prepared, size: prepared.size ?? sizeFor(tokenizer), window: frames });
}

/** Trains a prior on footage or on codes, into the run folder `out`. */
export async function trainPrior<Model extends Prior, Preset extends RunSettings>(
  family: PriorFamily<Model, Preset>,
  given: PriorTrainOptions<Model>,
): Promise<TrainResult & { readonly model: Model }> {
  const { init, tokenizer = init?.domain.tokenizer, startedAt = Date.now() } = given;
  const options = { ...given, startedAt };
  await checkRun(options);
  const named = await readPreset(family.presets, options.config ?? "tiny");
  const { value, source } = mergeSettings(withModelOf(init, named, ["training"]), changesOf(options));
  const preset = parseSettings(family.schema, value, source);
  const { training, tokenizer: _, tokenizerShare: __, ...settings } = preset;
  const budget = preparationBudget(options);

  const { size = init?.domain.preprocessing?.size, budgetSeconds = budget.decoding() } = options;
  const frames = family.frames(preset, tokenizer);
  const data = await openCodeData(options.data, { ...options, size, budgetSeconds, tokenizer, frames });
  try {
    const parts = { tokenizer, data: init ? inheriting(init, data) : data };
    const model = family.create(settings, parts, randomKey(options.seed ?? 0).fold("weights"));
    const recipe = await family.recipe(model, data, { ...options, training, budgetSeconds: budget.encoding() });
    return { ...(await train(recipe, options)), model };
  } finally {
    if ("dispose" in data) await data.dispose();
  }
}

/** Fine-tuning keeps the prior's codebooks and classes, although the new data may not show them all. */
function inheriting({ domain }: Prior, data: Dataset | CodeFile): PriorParts["data"] {
  if ("codes" in data) return { classes: domain.classes, codes: { ...data.codes, codebooks: domain.codes.codebooks } };
  const classes =
    domain.classes.length === 0 || isNumbering(domain.classes, data.classes) ? data.classes : domain.classes;
  return { classes, preprocessing: data.preprocessing, fps: data.fps };
}
