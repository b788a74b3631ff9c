import { InputError, mergeSettings, parseSettings, type SettingsLayer } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { latentGrid, requireLatents, type Tokenizer } from "@reverie/contracts";
import { type Dataset, type DatasetOptions, openDataset } from "@reverie/datasets";
import { FootageOptions, parseFootage } from "@reverie/media";
import { sizeFor } from "@reverie/priors";
import { type PriorTrainOptions, preparationBudget, RunSettings } from "@reverie/priors/node";
import { type Key, randomKey } from "@reverie/tensor";
import { DataSettings, withPreprocessing } from "@reverie/tokenize";
import { changesOf, type Recipe, type TrainResult, withModelOf } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import { z } from "zod";
import { type RiverConfig, spanOf } from "../config.js";
import type { FlowModel, FlowParts } from "../model.js";
import type { FlowRecipeOptions } from "./recipe.js";

/** What a preset holds beside the model's settings. */
export const FlowRun = RunSettings.extend({
  data: DataSettings.omit({ patch: true, collage: true })
    .extend({
      shortSide: z
        .int()
        .positive()
        .optional()
        .describe("Scale the short side to this, then cut `size` from the centre"),
      filter: FootageOptions.shape.filter,
      worldFade: z.number().min(0).max(1).default(0).describe("The default of conditionFade on a synthetic world"),
    })
    .prefault({}),
});
type FlowRun = z.output<typeof FlowRun>;

/** Opens footage in windows of `frames`, prepared as the tokenizer's own was. What does not fit is refused first. */
export async function openLatentData(
  data: string | readonly string[],
  { tokenizer, frames, by, ...options }: DatasetOptions & { tokenizer?: Tokenizer; frames: number; by: string },
): Promise<Dataset> {
  if ([data].flat().some((path) => /\.npy$/i.test(path)) || !tokenizer) {
    throw new InputError(`${data}: ${by} needs footage and a tokenizer; give both`);
  }
  const { spec } = requireLatents(tokenizer, { by, timeStride: 1 });
  const prepared = withPreprocessing(tokenizer, options);
  const size = parseFootage(prepared).size ?? sizeFor(tokenizer);
  latentGrid(spec, size);
  return openDataset(data, { ...prepared, size, window: frames });
}

/** What training needs to know of RIVER or YODA. */
export interface FlowFamily<Model, Preset, Batch> {
  readonly title: string;
  readonly presets: URL;
  readonly schema: z.ZodType<Preset>;
  /** Turns an original's YAML into a preset. */
  translate(layer: SettingsLayer): SettingsLayer;
  readonly flows?: (preset: Preset) => DatasetOptions["flows"];
  create(settings: Omit<Preset, keyof FlowRun>, parts: FlowParts, key: Key): Model;
  recipe(model: Model, dataset: Dataset, options: FlowRecipeOptions): Promise<Recipe<Batch>>;
}

export async function trainFlowModel<
  Model extends FlowModel,
  Preset extends RiverConfig & FlowRun,
  Batch extends object,
>(
  family: FlowFamily<Model, Preset, Batch>,
  given: PriorTrainOptions<Model>,
): Promise<TrainResult & { readonly model: Model }> {
  const { init, tokenizer = init?.tokenizer, startedAt = Date.now() } = given;
  const options = { ...given, startedAt };
  await checkRun(options);
  if (!tokenizer) throw new InputError(`${family.title} needs a tokenizer; give one`);
  const named = family.translate(await readPreset(family.presets, options.config ?? defaultPreset(init)));
  // Fading suits the footage and not the model, so fine-tuning does not inherit it.
  const base = withModelOf(init, named, ["conditionFade", "data", "training"]);
  const { value, source } = mergeSettings(base, changesOf(options));
  const preset = parseSettings(family.schema, value, source);
  const { training, data, tokenizer: _, tokenizerShare: __, ...settings } = preset;
  const { flip, reverse, colour, worldFade, ...footage } = data;

  const budget = preparationBudget(options);
  const { budgetSeconds = budget.decoding() } = options;
  const dataset = await openLatentData(options.data, {
    ...withPreprocessing(init ?? { preprocessing: footage }, options),
    budgetSeconds,
    tokenizer,
    frames: spanOf(preset),
    flows: family.flows?.(preset),
    by: family.title,
  });
  try {
    const conditionFade = dataset.endless && value.conditionFade === undefined ? worldFade : preset.conditionFade;
    const model = family.create(
      { ...settings, conditionFade },
      { tokenizer, data: dataset },
      randomKey(options.seed ?? 0).fold("weights"),
    );
    const own = { training, augment: { flip, reverse, colour }, budgetSeconds: budget.encoding() };
    return { ...(await train(await family.recipe(model, dataset, { ...options, ...own }), options)), model };
  } finally {
    await dataset.dispose();
  }
}

/** `tiny` learns at a rate that would wreck a trained transformer. */
const defaultPreset = (init?: FlowModel): string =>
  init?.config.architecture === "transformer" ? "fine-tune" : "tiny";
