import type { TaskOptions } from "@reverie/base";
import type { Box, FootageOptions, Frame, Size } from "@reverie/media";
import type { Key, Tensor } from "@reverie/tensor";
import type { PACK_LAYOUTS, PUBLISHED_DATASETS, SPLITS } from "./names.js";

export type Split = (typeof SPLITS)[number];
export type PackLayout = (typeof PACK_LAYOUTS)[number];
export type PublishedDataset = (typeof PUBLISHED_DATASETS)[number];

export interface DatasetOptions extends FootageOptions, TaskOptions {
  /** Consecutive frames that one sample spans, skipped ones included. Shorter clips are left out. Default 1. */
  readonly window?: number;
  /** Seconds that decoding and flow estimation may take. What does not fit is sampled evenly from all the footage. */
  readonly budgetSeconds?: number;
  /** Fail at the first bad file, instead of skipping it. */
  readonly strict?: boolean;
  /** Make sure that every clip has flows; missing ones come from the built-in estimator, or from a network. */
  readonly flows?: boolean | { readonly model: string; readonly scale?: number };
  /** Whether videos and loose frame folders are divided at scene cuts. Default true. */
  readonly cuts?: boolean;
  /** Scale the short side to this before cutting `size` from the centre (RIVER's `input_size`). */
  readonly shortSide?: number;
  /** Cut a folder's sorted clips into train, val and test by these fractions (CADDY's `dataset_splits`). */
  readonly fractions?: readonly [number, number, number];
}

/** What was done to the frames. Give it to `openDataset` or to a media reader to treat other footage alike. */
export interface Preprocessing extends Pick<DatasetOptions, "fps" | "fit" | "filter" | "shortSide"> {
  readonly crop?: Box;
  readonly size: Size;
}

/** An unbroken run of frames from one source, with no scene cut inside. */
export interface Clip {
  /** The file, folder or synthetic clip that it comes from. */
  readonly source: string;
  readonly frames: number;
  /** The size of that source's frames before any preprocessing. */
  readonly native: Size;
  /** An index into `Dataset.classes`; 0 where there are none. */
  readonly label: number;
}

export interface Window {
  readonly clip: Clip;
  readonly start: number;
}

/** What is known about a clip besides its pixels. Lists have one entry for each frame. */
export interface Annotations {
  /** [frame][object][x, y], in pixels of the dataset's frames. */
  readonly positions?: readonly (readonly (readonly number[])[])[];
  readonly actions?: readonly number[];
  readonly rewards?: readonly number[];
  readonly dones?: readonly boolean[];
  readonly metadata?: readonly unknown[];
  readonly prompt?: string;
  /** One for each object. */
  readonly depths?: readonly number[];
}

export interface Batch {
  /** [B, 3, T, H, W] in [-1, 1] */
  readonly video: Tensor;
  /** [B] int32 */
  readonly labels: Tensor;
  /** [B, 2, T - 1, H, W]: x and y motion in pixels from each frame of the window to its next. Only on request. */
  readonly flows?: Tensor;
  readonly windows: readonly Window[];
  /** For each window, the frames left out between those taken. */
  readonly skips: readonly number[];
}

export interface WindowOptions {
  /** T. Default: the dataset's `window`. */
  readonly frames?: number;
  /** Frames left out between those taken. Default 0. */
  readonly skip?: number;
  readonly flows?: boolean;
}

/** Each is drawn once for a window, and acts on its flows too. */
export interface Augmentation {
  /** Mirror half of the windows. */
  readonly flip?: boolean;
  /** Play half of the windows backwards. */
  readonly reverse?: boolean;
  /** RIVER's jitter of brightness, contrast, saturation and hue. */
  readonly colour?: boolean;
}

export interface LoaderOptions extends WindowOptions {
  readonly key: Key;
  readonly batchSize: number;
  /** Default "train". */
  readonly split?: Split;
  readonly augment?: Augmentation;
  /** Each window draws its own skip, from this up to `skip`. */
  readonly leastSkip?: number;
  /** After batch n, batches n + stride, n + 2 stride, … are fetched ahead. Default: the number of ranks. */
  readonly stride?: number;
}

export interface Loader extends AsyncDisposable {
  /** Depends only on the key and n. Each pass over the split takes every window once, in a new order. */
  batch(n: number): Promise<Batch>;
  dispose(): Promise<void>;
}

export interface SweepOptions extends WindowOptions {
  /** The last batch may be smaller. */
  readonly batchSize: number;
  /** Frames between the starts of windows. Default: a window's span, so that none overlap. */
  readonly hop?: number;
  /** At most this many windows, spread evenly over the split. */
  readonly limit?: number;
}

export interface SkippedFile {
  readonly path: string;
  /** The cause and the remedy. */
  readonly message: string;
}

export interface Dataset extends AsyncDisposable {
  readonly path: string;
  /** What the path was recognised as, such as "video", "class folders" or "RIVER shards". */
  readonly layout: string;
  readonly width: number;
  readonly height: number;
  readonly fps: number;
  /** Sorted class names; empty without classes. */
  readonly classes: readonly string[];
  readonly hasFlows: boolean;
  /** Whether there is too much of it for a model to learn by heart, as in a synthetic world. */
  readonly endless: boolean;
  readonly preprocessing: Preprocessing;
  /** Of the files' names and sizes and the preprocessing. Moving the data or changing the budget leaves it alone. */
  readonly fingerprint: string;
  readonly skipped: readonly SkippedFile[];
  /** Where the footage is too short for a val split, "val" gives the test clips, or failing those the training clips. */
  clips(split: Split): readonly Clip[];
  /** Shuffled batches, read ahead in a worker thread. */
  loader(options: LoaderOptions): Loader;
  /** A split's windows in order, the same every time. */
  windows(split: Split, options: SweepOptions): AsyncIterable<Batch>;
  /** These very windows, as one batch. */
  read(windows: readonly Window[], options?: WindowOptions): Promise<Batch>;
  /** A whole clip, frame by frame. */
  frames(clip: Clip): AsyncIterable<Frame>;
  annotations(clip: Clip): Promise<Annotations>;
  /** Stops its loaders and closes its files. */
  dispose(): Promise<void>;
}

export interface CacheOptions extends TaskOptions {
  /** Names what `derive` computes, such as a hash of the tokenizer's weights. */
  readonly id: string;
  /** Default "train". */
  readonly split?: Split;
  /** video [B, 3, T, H, W] -> [B, ...], float32 or int32. B is always `batchSize`, so it compiles once. */
  readonly derive: (video: Tensor, flows?: Tensor) => Tensor | Promise<Tensor>;
  /** Default 16. */
  readonly batchSize?: number;
  /** Stop after this long, with a sample from across the split. A later call adds to it. */
  readonly budgetSeconds?: number;
  /** Derive at most this many rows. Default: all, or 8192 from a synthetic world. */
  readonly limit?: number;
}

export interface WindowCacheOptions extends CacheOptions, Pick<SweepOptions, "frames" | "skip"> {
  /** Frames between the starts of windows. Default 1: a window at every frame. */
  readonly hop?: number;
}

/** `derive` sees single frames (T = 1), and batches are windows of their rows. */
export interface FrameCacheOptions extends CacheOptions, Pick<SweepOptions, "frames" | "skip"> {
  /** `derive` also gets the flows that lead to each frame, [B, 2, 1, H, W]. For a window's first they mean nothing. */
  readonly flows?: boolean;
}

export interface CachedBatch {
  /** [B, ...] from `cacheWindows`; [B, T, ...] from `cacheFrames` */
  readonly values: Tensor;
  /** [B] int32 */
  readonly labels: Tensor;
  /** The clip that each comes from. */
  readonly clips: readonly Clip[];
}

export interface Cache {
  /** Windows that it holds, of the `total` in the split. */
  readonly count: number;
  readonly total: number;
  /** Depends only on the key, n and `count`. */
  batch(key: Key, n: number, batchSize: number): Promise<CachedBatch>;
  /** Every window that it holds, once, the same every time. The last batch may be smaller. */
  batches(batchSize: number): AsyncIterable<CachedBatch>;
}
