import { InputError, mean, spreadEvenly } from "@reverie/base";
import {
  asShapes,
  type Caption,
  type CaptionOptions,
  type Dataset,
  openDataset,
  readShapes,
  type ShapesAccuracy,
  type Split,
  shapesAccuracy,
} from "@reverie/datasets";
import { tensorToClips } from "@reverie/media";
import { randomKey, type Tensor } from "@reverie/tensor";
import type { DataOptions } from "@reverie/tokenize";
import type { TextToVideo } from "../model.js";
import { meaningOf } from "./captions.js";
import { type Captioned, readPairs, understood } from "./data.js";
import { matchClips } from "./match.js";
import { distances, type ScoreOptions, watch } from "./scores.js";

const DEFAULTS = { clips: 64, samples: 10 };

export interface EvaluateOptions extends DataOptions, CaptionOptions {
  readonly data: string;
  /** Default "test". */
  readonly split?: Split;
  /** True clips to compare with. Default 64. */
  readonly limit?: number;
  /** For the checker: clips to make of each caption. Default 10. */
  readonly samples?: number;
  readonly seed?: number;
}

export interface TextToVideoScores {
  /** For a model of `shapes`: what the checker finds, by row. */
  readonly checker?: readonly (ShapesAccuracy & { readonly of: string; readonly clips: number })[];
  /** How often a true clip is nearer to its own caption's samples than to another's. Ignoring the text gives 0.5. */
  readonly ownCaption: number;
  /** Root mean square differences, where black to white is 2. */
  readonly distances: {
    /** Between two samples of one caption. Ignoring the noise gives 0. */
    readonly betweenSeeds: number;
    readonly leastBetweenSeeds: number;
    /** Between two true clips of one caption, where the training split has such a pair. */
    readonly betweenTrueClips?: number;
  };
  readonly protocol: Readonly<Record<string, unknown>>;
}

/** Scores a model on captioned clips, beside what ignoring the text or the noise would give. */
export async function evaluateTextToVideo(model: TextToVideo, options: EvaluateOptions): Promise<TextToVideoScores> {
  const { data, split = "test", limit = DEFAULTS.clips, samples = DEFAULTS.samples, seed = 0 } = options;
  const { size, frames } = model.config;
  const dataset = await openDataset(data, { ...options, size, window: frames, cuts: false });
  try {
    const all = await readPairs(dataset, options);
    const usable = understood(all(split), model.vocabulary);
    if (usable.length === 0) {
      throw new InputError(`${data}: its ${split} split has no caption in the model's words; try --split train`);
    }
    const unknown = all(split).length - usable.length;
    if (unknown > 0) options.onNote?.(`left out ${unknown} caption(s) with words that the model does not know`);
    const pairs = spreadEvenly(usable, limit);
    const task = { ...options, key: randomKey(seed).fold("evaluation") };
    const isShapes = [...model.language.examples, ...pairs.map(({ caption }) => caption)].every(asShapes);
    const { ownCaption } = await matchClips(model, dataset, pairs, task);
    return {
      checker: isShapes ? await check(model, dataset, pairs, samples, task) : undefined,
      ownCaption,
      distances: await variety(model, dataset, pairs, all("train"), task),
      protocol: { data, split, clips: pairs.length, frames, ...size, seed },
    };
  } finally {
    await dataset.dispose();
  }
}

async function clipOf(dataset: Dataset, { clip }: Captioned, frames: number): Promise<Tensor> {
  return (await dataset.read([{ clip, start: 0 }], { frames })).video;
}

async function check(
  model: TextToVideo,
  dataset: Dataset,
  pairs: readonly Captioned[],
  samples: number,
  options: ScoreOptions,
): Promise<TextToVideoScores["checker"]> {
  const { examples, heldOut } = model.language;
  const rows: NonNullable<TextToVideoScores["checker"]>[number][] = [];
  const add = (of: string, ...[prompts, seen]: Parameters<typeof shapesAccuracy>): void => {
    if (prompts.length > 0) rows.push({ of, clips: prompts.length, ...shapesAccuracy(prompts, seen) });
  };
  // Each combination counts the same, and its wordings take turns.
  const wordings = [...new Set(examples.map(meaningOf))].map((meaning) =>
    examples.filter((x) => meaningOf(x) === meaning),
  );
  const repeated = (groups: readonly string[][]): string[] =>
    groups.flatMap((group) => Array.from({ length: samples }, (_, i) => group[i % group.length]));
  const [trained, held] = [repeated(wordings), repeated(heldOut.map((caption) => [caption]))];
  const seen = await watch(model, trained, options);
  add("trained captions", trained, seen);
  add("held-out captions", held, await watch(model, held, { ...options, key: options.key.fold("held out") }));
  const shuffled = Array.from(options.key.random().permutation(seen.length), (index) => seen[index]);
  add("ignoring the text", trained, shuffled);
  const truth: Caption[] = [];
  for (const pair of pairs)
    truth.push(readShapes((await tensorToClips(await clipOf(dataset, pair, model.config.frames)))[0]));
  add(
    "true clips",
    pairs.map(({ caption }) => caption),
    truth,
  );
  return rows;
}

async function variety(
  model: TextToVideo,
  dataset: Dataset,
  pairs: readonly Captioned[],
  others: readonly Captioned[],
  { key, signal }: ScoreOptions,
): Promise<TextToVideoScores["distances"]> {
  const [seeds, clips] = [[] as number[], [] as number[]];
  const { frames } = model.config;
  for (const [i, pair] of pairs.entries()) {
    signal?.throwIfAborted();
    const sample = (name: string) => model.generate(pair.caption, { key: key.fold(name).fold(i) });
    seeds.push(...(await distances(await sample("first"), await (await sample("second")).floats())));
    const twin = others.find(({ clip, caption }) => caption === pair.caption && clip !== pair.clip);
    if (twin)
      clips.push(
        ...(await distances(await clipOf(dataset, twin, frames), await (await clipOf(dataset, pair, frames)).floats())),
      );
  }
  return {
    betweenSeeds: mean(seeds),
    leastBetweenSeeds: Math.min(...seeds),
    betweenTrueClips: clips.length > 0 ? mean(clips) : undefined,
  };
}
