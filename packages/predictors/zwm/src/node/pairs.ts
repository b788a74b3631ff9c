import { InputError } from "@reverie/base";
import { type Batch, type Dataset, openDataset } from "@reverie/datasets";
import { formatSize, type Size } from "@reverie/media/frames";
import { arange, concat, type Key, type Tensor, tensor, uniform } from "@reverie/tensor";
import { type DataOptions, withPreprocessing } from "@reverie/tokenize";
import type { Grid } from "../config.js";
import type { FramePair } from "../loss.js";
import { videoToPatches } from "../pixels.js";
import type { Zwm } from "../zwm.js";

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

/** The same square of both frames: one drawn for each pair with `key`, and otherwise the middle. */
export function cutPairs({ video, gap }: PairBatch, grid: Grid, key?: Key): FramePair {
  const { resolution } = grid;
  const size: Size = { width: video.shape[4], height: video.shape[3] };
  const cut = (clip: Tensor, axis: number, length: number, draw?: Key): Tensor => {
    const spare = length - resolution;
    if (spare === 0 || !draw) return clip.slice(axis, spare >> 1, (spare >> 1) + resolution);
    const offset = uniform(draw, [])
      .mul(spare + 1)
      .floor()
      .minimum(spare);
    return clip.take(arange(resolution).add(offset.cast("int32")), axis);
  };
  const clips = key && size.width * size.height > resolution ** 2 ? video.split(video.shape[0], 0) : [video];
  const squares = clips.map((clip, i) =>
    cut(cut(clip, 3, size.height, key?.fold(i).fold("y")), 4, size.width, key?.fold(i).fold("x")),
  );
  const [first, second] = videoToPatches(concat(squares, 0), grid)
    .split(2, 1)
    .map((frame) => frame.rearrange("b 1 n p -> b n p"));
  return { first, second, gap };
}
