import { InputError, mergeSettings, parseSettings, type SettingsLayer } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { latentGrid, requireCodes, type Tokenizer } from "@reverie/contracts";
import { type Dataset, openDataset } from "@reverie/datasets";
import { randomKey } from "@reverie/tensor";
import { type DataOptions, type TokenizerTrainOptions, withPreprocessing } from "@reverie/tokenize";
import type { TrainResult } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import { sizeFor } from "../domain.js";
import { VideoGpt } from "../model.js";
import { type CodeFile, readCodes } from "./codes.js";
import { VIDEOGPT_PRESETS, VideoGptPreset } from "./presets.js";
import { videoGptRecipe } from "./recipe.js";

/** The shares of a timed run by which decoding its footage, and then encoding it, must be done. */
const DECODED = 0.08;
const ENCODED = 0.19;

export interface VideoGptTrainOptions extends Omit<TokenizerTrainOptions, "init"> {
  /** Needed unless `data` is a `.npy` file of codes, or `init` brings one. */
  readonly tokenizer?: Tokenizer;
  /** A prior to fine-tune. Its settings replace the preset's, but for `training`. */
  readonly init?: VideoGpt;
}

/** The preset or file that `config` names, with `settings` applied. */
export async function readVideoGptPreset(
  options: Pick<VideoGptTrainOptions, "config" | "settings" | "init">,
): Promise<VideoGptPreset> {
  const named = await readPreset(VIDEOGPT_PRESETS, options.config ?? "tiny");
  const base: SettingsLayer = options.init
    ? { ...named, value: { ...options.init.config, training: named.value.training } }
    : named;
  const { value, source } = mergeSettings(base, { value: options.settings ?? {}, source: "settings" });
  return parseSettings(VideoGptPreset, value, source);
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
export async function trainVideoGpt(given: VideoGptTrainOptions): Promise<TrainResult & { readonly model: VideoGpt }> {
  const { init, tokenizer = init?.tokenizer, minutes, startedAt = Date.now() } = given;
  const options = { ...given, startedAt };
  await checkRun(options);
  const { training, tokenizer: _, tokenizerShare: __, ...settings } = await readVideoGptPreset(options);
  const began = Date.now();
  const secondsUntil = (share: number): number | undefined =>
    minutes && Math.max(1, (began + share * (startedAt + minutes * 60_000 - began) - Date.now()) / 1000);

  const { size = init?.preprocessing?.size, budgetSeconds = secondsUntil(DECODED) } = options;
  const data = await openCodeData(options.data, {
    ...options,
    size,
    budgetSeconds,
    tokenizer,
    frames: settings.sequenceLength,
  });
  try {
    const parts =
      init && "codes" in data && !tokenizer ? { codes: { ...data.codes, codebooks: init.codebooks } } : data;
    const model = new VideoGpt(settings, { tokenizer, data: parts }, randomKey(options.seed ?? 0).fold("weights"));
    const recipe = await videoGptRecipe(model, data, { ...options, training, budgetSeconds: secondsUntil(ENCODED) });
    return { ...(await train(recipe, options)), model };
  } finally {
    if ("dispose" in data) await data.dispose();
  }
}
