import { InputError } from "@reverie/base";
import { type Batch, type Dataset, openDataset } from "@reverie/datasets";
import { formatSize } from "@reverie/media/frames";
import { arange, concat, type Key, type Tensor, tensor, uniform } from "@reverie/tensor";
import { type DataOptions, withPreprocessing } from "@reverie/tokenize";
import type { Grid } from "../config.js";
import type { FramePair } from "../loss.js";
import { videoToPatches } from "../pixels.js";
import type { Zwm } from "../zwm.js";
import { betweenBars, clutter } from "./clutter.js";

export interface PairBatch {
  /** [B, 3, 2, H, W] in [-1, 1] */
  readonly video: Tensor;
  /** Frames between the two, [B]. */
  readonly gap: Tensor;
}

export const pairBatch = ({ video, skips }: Batch): PairBatch => ({
  video,
  gap: tensor(skips.map((skip) => skip + 1)),
});

/** Opens footage in windows that hold the longest gap, prepared as the model's was unless `options` say otherwise. */
export async function openPairs(model: Zwm, data: string | readonly string[], options: DataOptions): Promise<Dataset> {
  const { resolution, gap } = model.config;
  const { size = resolution, ...prepared } = withPreprocessing(model, options);
  const dataset = await openDataset(data, { window: gap[1] + 1, ...prepared, size });
  if (Math.min(dataset.width, dataset.height) >= resolution) return dataset;
  await dataset.dispose();
  const sizes = `${formatSize(dataset)} is below the model's ${resolution} pixels a side`;
  throw new InputError(`size: ${sizes}; raise it, or set resolution to a smaller one`);
}

export interface Cutting {
  readonly key: Key;
  /** The most pixels by which the second frame's square may be off the first's. */
  readonly shake?: number;
  /** The chances of each moving oval, and of black bars. */
  readonly clutter?: number;
  readonly bars?: number;
}

/** [1, 3, 2, H, W] -> [1, 3, 2, R, R]. Half of the pairs are shaken; past the frame's edge, its last pixels repeat. */
function randomSquare(clip: Tensor, { resolution }: Grid, { key, shake = 0 }: Cutting): Tensor {
  const shaken = uniform(key.fold("shaken"), []).lt(0.5).cast("float32");
  let frames = clip.split(2, 2);
  for (const axis of [3, 4]) {
    const length = clip.shape[axis];
    const draw = (name: string, most: number): Tensor =>
      uniform(key.fold(axis).fold(name), [])
        .mul(most + 1)
        .floor()
        .minimum(most);
    const start = draw("start", length - resolution);
    const starts = [
      start,
      start.add(
        draw("shake", 2 * shake)
          .sub(shake)
          .mul(shaken),
      ),
    ];
    frames = frames.map((frame, t) =>
      frame.take(
        arange(resolution)
          .add(starts[t].cast("int32"))
          .clamp(0, length - 1),
        axis,
      ),
    );
  }
  return concat(frames, 2);
}

/** A square of each pair as patches: a random one for training, and otherwise the middle. */
export function cutPairs({ video, gap }: PairBatch, grid: Grid, cutting?: Cutting): FramePair {
  const { resolution } = grid;
  const [top, left] = video.shape.slice(3).map((length) => length - resolution);
  const middle = (clip: Tensor, axis: number, spare: number): Tensor =>
    clip.slice(axis, spare >> 1, (spare >> 1) + resolution);
  const squares =
    cutting && top + left + (cutting.shake ?? 0) > 0
      ? video
          .split(video.shape[0], 0)
          .map((clip, i) => randomSquare(clip, grid, { ...cutting, key: cutting.key.fold(i) }))
      : [middle(middle(video, 3, top), 4, left)];
  let pairs = concat(squares, 0);
  if (cutting?.clutter) pairs = clutter(pairs, cutting.clutter, cutting.key.fold("clutter"));
  if (cutting?.bars) pairs = betweenBars(pairs, cutting.bars, cutting.key.fold("bars"));
  const [first, second] = videoToPatches(pairs, grid)
    .split(2, 1)
    .map((frame) => frame.rearrange("b 1 n p -> b n p"));
  return { first, second, gap };
}
