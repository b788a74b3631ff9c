import { fromRank, InputError } from "@reverie/base";
import { type Key, type Tensor, tensor } from "@reverie/tensor";
import { drawBatch, inBatches, spreadOrder } from "../batches/orders.js";
import { spanOf, WindowIndex, type WindowShape } from "../batches/windows.js";
import { digest, type StoredClip } from "../catalog.js";
import { requireWhole } from "../checks.js";
import { CatalogDataset } from "../dataset.js";
import { deadlineAfter } from "../sources/settings.js";
import type {
  Cache,
  CachedBatch,
  CacheOptions,
  Dataset,
  FrameCacheOptions,
  Window,
  WindowCacheOptions,
} from "../types.js";
import { BlockOrder } from "./blocks.js";
import { RowCache, type Rows } from "./rows.js";

const WORLD_ROWS = 8192;

/** Derives an array from each window of a split once, such as a tokenizer's codes, and draws batches of them. */
export async function cacheWindows(dataset: Dataset, options: WindowCacheOptions): Promise<Cache> {
  const own = opened(dataset);
  const { split = "train", hop = 1 } = options;
  requireWhole({ hop }, 1);
  const shape = own.shapeOf(options);
  const index = own.index(split, shape, hop);
  const order = spreadOrder(index.count);
  const { cache, filled } = await fillCache(own, options, { index, shape, order, least: 1, variant: hop });
  return cacheOf(filled, index.count, (numbers) => {
    const rows = numbers.map(order);
    return batchOf(
      cache.read(rows),
      [rows.length],
      rows.map((row) => index.at(row).clip),
    );
  });
}

/** Derives an array from each frame of a split once, such as an image tokenizer's latent, and draws windows of them. */
export async function cacheFrames(dataset: Dataset, options: FrameCacheOptions): Promise<Cache> {
  const own = opened(dataset);
  const shape = own.shapeOf(options);
  const span = spanOf(shape);
  const all = own.index(options.split ?? "train", shape);
  const blocks = new BlockOrder([all.clips.filter((clip) => clip.frames >= span)], span);
  const order = (position: number): number => blocks.rowAt(position);
  const variant = `blocks for ${span}${shape.flows ? `, with flows over ${shape.skip + 1}` : ""}`;
  const flowSkip = shape.flows ? shape.skip : undefined;
  const plan = { index: blocks.rows, shape: { frames: 1, skip: 0 }, order, least: span, variant, flowSkip };
  const { cache, filled } = await fillCache(own, options, plan);
  const index = new WindowIndex(blocks.runs(filled), span);
  return cacheOf(index.count, all.count, (numbers) => {
    const windows = numbers.map((number) => index.at(number));
    const rows = windows.flatMap(({ clip: run, start }) => {
      return Array.from({ length: shape.frames }, (_, t) => run.row + start + t * (shape.skip + 1));
    });
    return batchOf(
      cache.read(rows),
      [numbers.length, shape.frames],
      windows.map(({ clip: run }) => run.clip),
    );
  });
}

function opened(dataset: Dataset): CatalogDataset {
  if (dataset instanceof CatalogDataset) return dataset;
  throw new InputError(`${dataset.path}: only a dataset from openDataset can be cached`);
}

/** Row r is derived from window r of `index`. */
interface RowPlan {
  readonly index: WindowIndex<StoredClip>;
  readonly shape: WindowShape;
  readonly order: (position: number) => number;
  readonly least: number;
  /** Whatever else decides the rows and their order. */
  readonly variant: number | string;
  /** Present if rows need the flows that lead to them, over this many skipped frames. */
  readonly flowSkip?: number;
}

async function fillCache(
  dataset: CatalogDataset,
  options: CacheOptions,
  { index, shape, order, least, variant, flowSkip }: RowPlan,
): Promise<{ cache: RowCache; filled: number }> {
  const { id, derive, batchSize = 16, limit = dataset.endless ? WORLD_ROWS : undefined } = options;
  requireWhole({ batchSize, limit }, 1);
  const compute = async (rows: readonly number[]): Promise<Rows> => {
    const windows = Array.from({ length: batchSize }, (_, i) => index.at(rows[i % rows.length]));
    const flows = flowSkip === undefined ? undefined : await flowsInto(dataset, windows, flowSkip);
    const derived = await derive((await dataset.read(windows, shape)).video, flows);
    if (derived.shape[0] !== batchSize) {
      throw new InputError(`derive gave shape [${derived.shape}] for ${batchSize} windows; keep the batch axis first`);
    }
    return {
      values: await (derived.dtype === "float32" ? derived.floats() : derived.ints()),
      shape: derived.shape.slice(1),
    };
  };
  const { stamp, preprocessing } = dataset.catalog;
  const sources = index.clips.map((clip) => (flowSkip === undefined ? pixelsOf(clip) : [pixelsOf(clip), clip.flows]));
  const name = digest(id, stamp, preprocessing, shape, variant, sources);
  const most = Math.min(index.count, Math.max(least, limit ?? index.count));
  const fill = async (rows: number, deadline: number): Promise<RowCache> => {
    const cache = RowCache.open(name);
    await cache.fill({ ...options, task: "encoding", most: rows, least, deadline, batchSize, order, compute });
    return cache;
  };
  // Ranks draw from the same rows: those that the leader had time for. A rank with a cache of its own derives them too.
  const filled = await fromRank(0, async () =>
    Math.min(most, (await fill(most, deadlineAfter(options.budgetSeconds))).filled),
  );
  const cache = await fill(filled, Number.POSITIVE_INFINITY);
  if (filled < most) {
    options.onNote?.(`to keep to the time limit, encoded ${filled} of ${most} samples, from across the footage`);
  }
  return { cache, filled };
}

async function flowsInto(dataset: Dataset, frames: readonly Window[], skip: number): Promise<Tensor | undefined> {
  const pairs = frames.map(({ clip, start }) => ({ clip, start: Math.max(0, start - skip - 1) }));
  return (await dataset.read(pairs, { frames: 2, skip, flows: true })).flows;
}

/** What decides a clip's pixels. */
export function pixelsOf({ pixels, first, step, frames }: StoredClip): unknown {
  return [pixels, first, step, frames];
}

function batchOf({ values, shape }: Rows, leading: readonly number[], clips: readonly StoredClip[]): CachedBatch {
  const labels = Int32Array.from(clips, (clip) => clip.label);
  return { values: tensor(values, [...leading, ...shape]), labels: tensor(labels, [clips.length]), clips };
}

function cacheOf(count: number, total: number, read: (numbers: readonly number[]) => CachedBatch): Cache {
  return {
    count,
    total,
    async batch(key: Key, n: number, batchSize: number): Promise<CachedBatch> {
      requireWhole({ batchSize }, 1);
      return read(drawBatch(key, n, batchSize, count));
    },
    async *batches(batchSize: number): AsyncGenerator<CachedBatch> {
      requireWhole({ batchSize }, 1);
      for (const numbers of inBatches(count, batchSize)) yield read(numbers);
    },
  };
}
