import { InputError } from "@reverie/base";
import { asShapes, type CaptionOptions, type Dataset, type Split } from "@reverie/datasets";
import { randomKey } from "@reverie/tensor";
import type { Emu3 } from "../emu3.js";
import { holdOut } from "./bits.js";
import { captionsOf, distinctCaptions } from "./captions.js";
import { type AnswerScores, checkAnswers, checkDrawing, type DrawingScores, HAPPENINGS, THINGS } from "./checker.js";

export interface EvaluateOptions extends CaptionOptions {
  /** Default "test". */
  readonly split?: Split;
  /** Held-out clips to score. Default 256. */
  readonly limit?: number;
  /** For `shapes`: clips to draw of each of its 144 captions, and as many images in all. Default 2. */
  readonly samples?: number;
  readonly seed?: number;
}

export interface Emu3Scores {
  /** Of held-out footage, given its caption. */
  readonly bitsPerCode: number;
  readonly baselines: Readonly<Record<string, number>>;
  /** For footage of `shapes`: the share of samples that show what was asked. */
  readonly drawing?: readonly DrawingScores[];
  readonly answering?: readonly AnswerScores[];
  readonly protocol: Readonly<Record<string, unknown>>;
}

/** Scores a model on held-out footage, beside what ignoring the text or the image would give. */
export async function evaluateEmu3(model: Emu3, dataset: Dataset, options: EvaluateOptions = {}): Promise<Emu3Scores> {
  const { split = "test", limit = 256, samples = 2, seed = 0, signal, onProgress } = options;
  if (dataset.clips(split).length === 0)
    throw new InputError(`${dataset.path}: its ${split} split is empty; choose another with --split`);
  const captions = await captionsOf(dataset, options);
  const task = { signal, onProgress, split, limit, key: randomKey(seed).fold("evaluation") };
  const heldOut = await holdOut(model, dataset, captions, task);
  const scores = { bitsPerCode: await heldOut.bits().finally(heldOut.dispose), baselines: heldOut.baselines };
  const { frames, sampling } = model.config;
  const protocol = { data: dataset.path, split, clips: heldOut.clips.length, frames, seed, ...sampling };
  const texts = distinctCaptions(captions, dataset.clips(split));
  if (texts.length === 0 || !texts.every(asShapes)) return { ...scores, protocol };

  const repeated = (prompts: readonly string[]): string[] =>
    Array.from({ length: samples * HAPPENINGS.length }, (_, i) => prompts[i % prompts.length]);
  const images = await checkDrawing(model, "images", repeated(THINGS), task);
  const videos = frames > 1 ? await checkDrawing(model, "videos", repeated(HAPPENINGS), task) : [];
  return {
    ...scores,
    drawing: [...videos, ...images],
    answering: await checkAnswers(model, dataset, captions, task),
    protocol,
  };
}
