import { InputError, mean, type TaskOptions } from "@reverie/base";
import { clipsToTensor, type Frame } from "@reverie/media";
import { compile, type Tensor } from "@reverie/tensor";
import { frechetDistance } from "../frechet.js";
import type { PerceptualDistance } from "../perceptual.js";
import { psnr, ssim } from "../pixels.js";
import type { FeatureNetwork } from "./features.js";

export type Clip = Iterable<Frame> | AsyncIterable<Frame>;

export interface CompareOptions extends TaskOptions {
  readonly perceptual?: PerceptualDistance;
  readonly features?: FeatureNetwork;
  /** Opening frames that the model was given. They count only within the samples of a network of clips. */
  readonly context?: number;
  /** Frames to compare after those. Default: all. */
  readonly frames?: number;
}

export interface Scores {
  /** By name, over all frames. */
  readonly scores: Readonly<Record<string, number>>;
  /** By name, a score for the first frame after the context, for the second, and so on. */
  readonly horizons: Readonly<Record<string, readonly number[]>>;
}

export interface Comparison extends Scores {
  /** Pairs of frames that were compared. */
  readonly pairs: number;
  /** With a context, the scores of repeating its last real frame. */
  readonly baseline?: Scores;
  /** What the Fréchet distance was fitted to. It falls as they grow, so compare it only at equal counts. */
  readonly samples?: { readonly real: number; readonly generated: number };
}

/** Values by horizon. */
type Table<Value> = Value[][];

function record<Value>(table: Table<Value>, horizon: number, value: Value): void {
  table[horizon] ??= [];
  table[horizon].push(value);
}

class Tally {
  pairs = 0;
  readonly #tables: Record<string, Table<number>> = {};

  add(horizon: number, scores: Record<string, number>): void {
    this.pairs++;
    for (const [name, score] of Object.entries(scores)) {
      this.#tables[name] ??= [];
      record(this.#tables[name], horizon, score);
    }
  }

  means(): Scores {
    const byName = <Value>(reduce: (table: Table<number>) => Value): Record<string, Value> =>
      Object.fromEntries(Object.entries(this.#tables).map(([name, table]) => [name, reduce(table)]));
    return { scores: byName((table) => mean(table.flat())), horizons: byName((table) => table.map(mean)) };
  }
}

/** Scores each generated clip against the real one at its place. Sets of unequal size get only a Fréchet distance. */
export async function compareClips(
  real: readonly Clip[],
  generated: readonly Clip[],
  options: CompareOptions = {},
): Promise<Comparison> {
  const { perceptual, features, context = 0, onNote, onProgress } = options;
  const paired = real.length === generated.length;
  if (!paired) {
    const cause = `${real.length} real and ${generated.length} generated videos cannot be paired`;
    if (!features) throw new InputError(`${cause}; give as many of each, or a feature network for a Fréchet distance`);
    onNote?.(`${cause}, so only their Fréchet distance is given`);
  }
  const scorer = pairScorer(perceptual);
  const [model, baseline] = [new Tally(), new Tally()];
  const samples: Table<Float32Array>[] = [[], []];
  const total = Math.max(real.length, generated.length);

  /** Gives whether one clip ended before the other. A Fréchet distance still takes the rest of the longer one. */
  async function readPair(index: number): Promise<boolean> {
    const streams = [real, generated].map((set, side) => observe(set[index] ?? [], samples[side], options));
    let unmatched = false;
    let lastGiven: Frame | undefined;
    try {
      for (let time = 0; features || !unmatched; time++) {
        const [a, b] = [await streams[0].next(), await streams[1].next()];
        if (a.done && b.done) break;
        onProgress?.({ task: "comparing", done: index, total, detail: `frame ${time + 1}` });
        if (a.done || b.done) unmatched = true;
        else if (time < context) lastGiven = a.value;
        else if (paired) {
          model.add(time - context, await scorer.score(a.value, b.value));
          if (lastGiven) baseline.add(time - context, await scorer.score(a.value, lastGiven));
        }
      }
      return unmatched;
    } finally {
      await Promise.all(streams.map((stream) => stream.return()));
    }
  }

  let uneven = 0;
  try {
    for (let index = 0; index < total; index++) uneven += Number(await readPair(index));
  } finally {
    await scorer.dispose();
  }
  if (paired && model.pairs === 0) throw new InputError(`no frames are left after a context of ${context}; lower it`);
  if (paired && uneven > 0) onNote?.(`${uneven} of ${total} pairs differ in length; each is scored as far as both go`);
  const result = { ...model.means(), pairs: model.pairs, baseline: baseline.pairs > 0 ? baseline.means() : undefined };
  return features ? withFrechet(result, features, samples) : result;
}

/** Passes a clip's frames on, and records the features of each whole sample as it goes by. */
async function* observe(
  clip: Clip,
  samples: Table<Float32Array>,
  options: CompareOptions,
): AsyncGenerator<Frame, void> {
  const { features, context = 0, frames = Number.POSITIVE_INFINITY, signal } = options;
  const recent: Frame[] = [];
  let time = 0;
  for await (const frame of clip) {
    signal?.throwIfAborted();
    if (features?.frames === 1) {
      if (time >= context) record(samples, time - context, await features.features([frame]));
    } else if (features && recent.push(frame) === features.frames) {
      record(samples, 0, await features.features(recent.splice(0)));
    }
    yield frame;
    if (++time >= context + frames) return;
  }
}

interface PairScorer {
  score(real: Frame, generated: Frame): Promise<Record<string, number>>;
  dispose(): Promise<void>;
}

function pairScorer(perceptual?: PerceptualDistance): PairScorer {
  const image = (video: Tensor): Tensor => video.reshape(video.shape.toSpliced(2, 1));
  const distance = compile((a: Tensor, b: Tensor) => perceptual?.distance(image(a), image(b)));
  return {
    async score(real, generated) {
      const [a, b] = [real, generated].map((frame) => clipsToTensor([[frame]]));
      const scores = { psnr: mean(await psnr(a, b)), ssim: mean(await ssim(a, b)) };
      const looks = perceptual && (await distance(a, b));
      return looks ? { ...scores, [perceptual.name]: await looks.item() } : scores;
    },
    dispose: distance.dispose,
  };
}

function withFrechet(
  result: Comparison,
  network: FeatureNetwork,
  [real, generated]: Table<Float32Array>[],
): Comparison {
  const { name, frames } = network;
  const samples = { real: real.flat().length, generated: generated.flat().length };
  if (Math.min(samples.real, samples.generated) < 2) {
    const found = `${samples.real} real and ${samples.generated} generated samples of ${frames} frames`;
    throw new InputError(`${name} needs two or more samples in each set, but there are ${found}; give more video`);
  }
  // Fewer clips reach each later horizon, so those with enough samples come first.
  const reached = frames === 1 ? real.filter((rows, i) => rows.length > 1 && generated[i]?.length > 1) : [];
  const curve = reached.map((rows, i) => frechetDistance(rows, generated[i]));
  return {
    ...result,
    scores: { ...result.scores, [name]: frechetDistance(real.flat(), generated.flat()) },
    horizons: curve.length > 0 ? { ...result.horizons, [name]: curve } : result.horizons,
    samples,
  };
}
