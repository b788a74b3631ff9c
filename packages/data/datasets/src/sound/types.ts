import type { TaskOptions } from "@reverie/base";
import type { Key, Tensor } from "@reverie/tensor";
import type { SOUND_WORLDS } from "../names.js";
import type { SkippedFile, Split } from "../types.js";

export type SoundWorld = (typeof SOUND_WORLDS)[number];

/** In seconds. */
export interface Interval {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** One row of a Praat TextGrid. */
export interface Tier {
  readonly name: string;
  readonly intervals: readonly Interval[];
}

export interface SoundLabels {
  readonly speaker?: string;
  readonly artist?: string;
  readonly genre?: string;
  /** What is sung or said. */
  readonly lyrics?: string;
  /** The first folder below the dataset's own, or below its split's. */
  readonly folder?: string;
}

/** A recording, or the part of one that belongs to a split. */
export interface SoundClip {
  /** Its file's path within the dataset. */
  readonly name: string;
  readonly samples: number;
  /** Where it begins in its recording, and the length of that, in samples. */
  readonly offset: number;
  readonly sourceSamples: number;
  /** Of the whole recording. */
  readonly peak: number;
  readonly labels: SoundLabels;
  /** From the TextGrid beside its file, timed from the clip's own start. */
  readonly tiers: readonly Tier[];
  /** `count` samples from `start` on, with zeros where they lie outside the clip. */
  read(start: number, count: number): Float32Array;
}

export interface SoundWindow {
  readonly clip: SoundClip;
  readonly start: number;
}

export interface SoundBatch {
  /** [B, 1, samples] */
  readonly sound: Tensor;
  readonly windows: readonly SoundWindow[];
}

export interface SoundLoaderOptions {
  readonly key: Key;
  readonly batchSize: number;
  /** In a window. A shorter clip is followed by zeros. */
  readonly samples: number;
  /** Windows start at multiples of this. Default 1. */
  readonly align?: number;
  /** Default "train". */
  readonly split?: Split;
}

export interface SoundDataset {
  readonly path: string;
  readonly rate: number;
  /** Changes when the files, their labels or the options do. */
  readonly fingerprint: string;
  readonly splits: Readonly<Record<Split, readonly SoundClip[]>>;
  readonly skipped: readonly SkippedFile[];
  /** The clips of a split. An empty `val` gives way to `test`, and any other empty split is an error. */
  clips(split: Split): readonly SoundClip[];
  /** Random windows. Batch n depends only on the key and n. */
  loader(options: SoundLoaderOptions): { batch(n: number): SoundBatch };
  /** Whole windows end to end, and one for each shorter clip. With a `limit`, that many, spread evenly. */
  windows(split: Split, options: { readonly samples: number; readonly limit?: number }): SoundWindow[];
}

export interface SoundWorldOptions {
  /** Samples a second. Default 16000. */
  readonly rate?: number;
  /** Training clips of a synthetic world; val and test each get a tenth as many. Default 200. */
  readonly clips?: number;
  /** The length of each. Default 4. */
  readonly seconds?: number;
  readonly seed?: number;
}

export interface SoundOptions extends TaskOptions, Omit<SoundWorldOptions, "seed"> {
  /** The part of each recording to take, in seconds. */
  readonly start?: number;
  readonly end?: number;
  /** Fail at the first bad file, instead of skipping it. */
  readonly strict?: boolean;
}
