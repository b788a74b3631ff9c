import { mapOverRanks, mean, type TaskOptions } from "@reverie/base";
import type { Dataset, Split } from "@reverie/datasets";
import { clipsToTensor, type Frame, tensorToClips } from "@reverie/media";
import { psnr } from "@reverie/metrics";
import { type Comparison, compareClips, openFeatures, type Scores } from "@reverie/metrics/node";
import { randomKey } from "@reverie/tensor";
import type { SamplingOptions } from "../generation.js";
import type { Refiner } from "../refiner/refiner.js";
import type { River } from "../river.js";
import { framesAfter, samplingProtocol } from "./clips.js";

const SCORED_FRAMES = 8;
const CLIPS = 256;
/** Where the last frame still scores this many dB when repeated, nothing much has happened. */
const STILL_PSNR = 30;
/** Clips are generated together up to about this many features of the regressor. */
const BATCH_FEATURES = 2 ** 18;

export interface RiverScoreOptions extends SamplingOptions, TaskOptions {
  /** Default "test". */
  readonly split?: Split;
  /** Opening frames. Default: the model's `givenFrames`. */
  readonly given?: number;
  /** Frames to predict. Default 8. */
  readonly frames?: number;
  /** The most clips to score, spread evenly. Default 256. */
  readonly clips?: number;
  readonly seed?: number;
  /** A ResNet, I3D or an .onnx file, for a Fréchet distance. */
  readonly features?: string;
  readonly refiner?: Refiner;
}

export interface RiverScores extends Scores {
  /** The same scores, of repeating the last given frame. */
  readonly repeating?: Scores;
  /** PSNR at the last frame, over the clips where repeating scores under 30 dB. */
  readonly moving?: { readonly clips: number; readonly psnr: number; readonly repeating: number };
  readonly protocol: Readonly<Record<string, unknown>>;
}

async function whereMoving(real: Frame[][], generated: Frame[][], given: number): Promise<RiverScores["moving"]> {
  const last = real[0].length - 1;
  const at = (clips: Frame[][], time: number): Frame[][] => clips.map((clip) => [clip[time]]);
  const against = (guesses: Frame[][]): Promise<number[]> =>
    psnr(clipsToTensor(guesses), clipsToTensor(at(real, last)));
  const [model, repeating] = [await against(at(generated, last)), await against(at(real, given - 1))];
  const moving = [...repeating.keys()].filter((clip) => repeating[clip] < STILL_PSNR);
  const over = (scores: number[]): number => mean(moving.map((clip) => scores[clip]));
  return moving.length > 0 ? { clips: moving.length, psnr: over(model), repeating: over(repeating) } : undefined;
}

/** Continues held-out clips, one sample each, and scores the new frames beside repeating the last given one. */
export async function evaluateRiver(
  model: River,
  dataset: Dataset,
  options: RiverScoreOptions = {},
): Promise<RiverScores> {
  const { config, latentShape } = model;
  const { split = "test", given = config.givenFrames, frames = SCORED_FRAMES, clips = CLIPS, seed = 0 } = options;
  const { signal, onProgress } = options;
  const sampling = samplingProtocol(model, options);
  const features =
    options.features === undefined ? undefined : await openFeatures(options.features, { clipFrames: given + frames });
  const batchSize = Math.max(
    1,
    Math.min(32, Math.floor(BATCH_FEATURES / (config.width * latentShape[1] * latentShape[2]))),
  );
  const window = { frames: given + frames, skip: config.skipFrames, hop: 1, batchSize, limit: clips };
  const [real, generated]: Frame[][][] = [[], []];
  let comparison: Comparison;
  try {
    const batches = await mapOverRanks(dataset.windows(split, window), async ({ video }, index) => {
      onProgress?.({ task: "predicting", done: index * batchSize, total: clips });
      const truths = await tensorToClips(video);
      const openings = truths.map((clip) => clip.slice(0, given));
      const request = { ...options, onProgress: undefined, frames, key: randomKey(seed).fold(index) };
      const made = await framesAfter(model.rollout(clipsToTensor(openings), request));
      return { truths, guesses: openings.map((opening, b) => [...opening, ...made[b]]) };
    });
    real.push(...batches.flatMap(({ truths }) => truths));
    generated.push(...batches.flatMap(({ guesses }) => guesses));
    comparison = await compareClips(real, generated, { signal, onProgress, features, context: given });
  } finally {
    await features?.dispose();
  }
  const { scores, horizons, baseline: repeating } = comparison;
  const protocol = {
    data: dataset.path,
    split,
    clips: real.length,
    given,
    frames,
    seed,
    ...sampling,
    refined: Boolean(options.refiner),
  };
  return { scores, horizons, repeating, moving: await whereMoving(real, generated, given), protocol };
}
