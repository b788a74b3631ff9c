import { InputError } from "@reverie/base";
import type { Tokenizer } from "@reverie/contracts";
import type { Dataset } from "@reverie/datasets";
import { mediaKind } from "@reverie/media";
import type { SettingsOptions, TrainOptions } from "@reverie/train";
import { type DataOptions, openTokenizerData } from "./data.js";

/** The share of a timed run that preparing its footage may take. */
const PREPARATION = 0.12;

export interface TokenizerTrainOptions extends TrainOptions, SettingsOptions, DataOptions {
  /** A video, an image, a folder of either, a packed dataset or `synth:WORLD`. */
  readonly data: string | readonly string[];
  /** A model folder or an original's checkpoint to fine-tune. */
  readonly init?: string;
}

/** How long a run may spend on decoding its footage, if it is timed. */
export function preparationSeconds({ minutes, budgetSeconds }: TokenizerTrainOptions): number | undefined {
  return budgetSeconds ?? (minutes && minutes * 60 * PREPARATION);
}

export function openTrainingData(tokenizer: Tokenizer, options: TokenizerTrainOptions): Promise<Dataset> {
  return openTokenizerData(tokenizer, options.data, { ...options, budgetSeconds: preparationSeconds(options) });
}

/** Opens footage with a preset for video or, where it turns out to be single images, with one for those. */
export async function withStillsFallback<Opened extends { readonly dataset: Dataset }>(
  data: TokenizerTrainOptions["data"],
  open: (preset: string) => Promise<Opened>,
  presets: { readonly video: string; readonly image: string },
): Promise<Opened> {
  const kinds = [data].flat().map((path) => mediaKind(path));
  if (kinds.includes("video")) return open(presets.video);
  if (kinds.length === 1 && kinds[0] === "image") return open(presets.image);
  try {
    return await open(presets.video);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const opened = await open(presets.image).catch((other: unknown) => {
      if (!(other instanceof InputError) || other.message === error.message) throw error;
      throw new InputError(`as video: ${error.message}\nas single images: ${other.message}`, { cause: error });
    });
    const clips = opened.dataset.clips("train");
    if (clips.every(({ frames, source }) => frames === 1 && mediaKind(source) !== "video")) return opened;
    await opened.dataset.dispose();
    throw error;
  }
}
