import { InputError, mapOverRanks, type TaskOptions } from "@reverie/base";
import { type Dataset, openDataset, type Split } from "@reverie/datasets";
import { clipsToTensor, type Frame } from "@reverie/media";
import { randomKey, type Tensor } from "@reverie/tensor";
import type { DataOptions } from "@reverie/tokenize";
import type { Gan } from "../model.js";
import { findNearest } from "./nearest.js";
import { patchDistance } from "./patches.js";
import { collect, drawSamples, picturesOf, recognise, showsShapes } from "./pictures.js";

const DEFAULT_LIMIT = 512;
/** Pictures of each kind whose nearest training picture is looked for. */
const COMPARED = 64;
/** Of a synthetic world, which has no end. */
const SEARCHED = 8192;

export interface SearchOptions extends DataOptions {
  readonly data: string;
}

export interface Match {
  /** The root mean square difference, where black to white is 1. */
  readonly distance: number;
  readonly source: string;
  /** Counted from 0, within the part of the source that is for training. */
  readonly frame: number;
}

async function withData<T>({ config }: Gan, options: SearchOptions, use: (dataset: Dataset) => Promise<T>): Promise<T> {
  const dataset = await openDataset(options.data, { ...options, size: config.image, window: 1 });
  return use(dataset).finally(() => dataset.dispose());
}

async function search(gan: Gan, dataset: Dataset, pictures: Tensor, { signal, onProgress }: TaskOptions) {
  const limit = dataset.endless ? SEARCHED : undefined;
  const found = await findNearest(pictures, picturesOf(gan, dataset, "train", { limit, signal, onProgress }));
  const matches = found.matches.map(({ distance, batch, index }): Match => {
    const { clip, start } = batch.windows[index];
    return { distance, source: clip.source, frame: start };
  });
  return { pictures: found.pictures, matches };
}

/** The training picture that is nearest to each of `pictures` [N, 3, 1, H, W], to show whether the model copies. */
export function nearestInTraining(
  gan: Gan,
  pictures: Tensor,
  options: SearchOptions,
): Promise<{ pictures: Tensor; matches: Match[] }> {
  return withData(gan, options, (dataset) => search(gan, dataset, pictures, options));
}

export interface EvaluateOptions extends SearchOptions {
  /** Default "test". */
  readonly split?: Split;
  /** Pictures of each kind. Default 512. */
  readonly limit?: number;
  readonly seed?: number;
}

export interface GanScores {
  /** For the samples, then for two baselines. */
  readonly scores: readonly {
    readonly of: string;
    /** From the split's pictures; lower is better. */
    readonly patchDistance: number;
    /** For `shapes`: the share with one clear colour and shape, and how many of the nine pairs occur. */
    readonly recognised?: number;
    readonly kinds?: number;
  }[];
  /** Median distances to the nearest training picture. Samples far nearer than held-out pictures are copies. */
  readonly toTraining: { readonly samples: number; readonly heldOut: number };
  readonly protocol: Readonly<Record<string, unknown>>;
}

function meanPicture(pictures: readonly Frame[]): Frame {
  const level = (_: number, at: number): number =>
    Math.round(pictures.reduce((sum, { data }) => sum + data[at], 0) / pictures.length);
  return { ...pictures[0], data: pictures[0].data.map(level) };
}

/** Scores samples against held-out pictures, beside the training pictures themselves and their mean. */
export function evaluateGan(gan: Gan, options: EvaluateOptions): Promise<GanScores> {
  const { data, split = "test", limit = DEFAULT_LIMIT, seed = 0 } = options;
  return withData(gan, options, async (dataset) => {
    if (dataset.clips(split).length === 0) {
      throw new InputError(`${data}: its ${split} split is empty; use --split train, or more pictures`);
    }
    const held = await collect(picturesOf(gan, dataset, split, { ...options, limit }));
    const trained = await collect(picturesOf(gan, dataset, "train", { ...options, limit }));
    const samples = await drawSamples(gan, randomKey(seed).fold("evaluation"), limit);
    const sets = { samples, "training pictures": trained, "their mean": [meanPicture(trained)] };
    const scores = await mapOverRanks(Object.entries(sets), async ([of, pictures]) => {
      return { of, patchDistance: patchDistance(pictures, held), ...(showsShapes(trained) && recognise(pictures)) };
    });
    const own = samples.slice(0, COMPARED);
    const compared = [...own, ...held.filter((_, i) => i % Math.ceil(held.length / COMPARED) === 0)];
    const { matches } = await search(gan, dataset, clipsToTensor(compared.map((frame) => [frame])), options);
    const median = (some: readonly Match[]): number =>
      some.map(({ distance }) => distance).sort((a, b) => a - b)[some.length >> 1];
    return {
      scores,
      toTraining: { samples: median(matches.slice(0, own.length)), heldOut: median(matches.slice(own.length)) },
      protocol: { data, split, pictures: held.length, samples: samples.length, ...gan.config.image, seed },
    };
  });
}
