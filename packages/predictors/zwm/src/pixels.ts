import type { Frame } from "@reverie/media/frames";
import { type Tensor, tensor } from "@reverie/tensor";
import { type Grid, gridSide, patchCount, patchLength } from "./config.js";

/** ImageNet's statistics, by which pixels in [0, 1] are normalised. */
const MEAN: readonly number[] = [0.485, 0.456, 0.406];
export const DEVIATION: readonly number[] = [0.229, 0.224, 0.225];

/** Each byte's normalised value, by channel. */
const LEVELS = MEAN.map((mean, c) =>
  Float32Array.from({ length: 256 }, (_, byte) => (byte / 255 - mean) / DEVIATION[c]),
);

const everyPatch = (grid: Grid): number[] => Array.from({ length: patchCount(grid) }, (_, patch) => patch);

/** Some patches of a frame of the model's size, by default all, normalised: [patches, P] */
export function toPatches({ data }: Frame, grid: Grid, patches: readonly number[] = everyPatch(grid)): Float32Array {
  const values = new Float32Array(patches.length * patchLength(grid));
  const [red, green, blue] = LEVELS;
  let to = 0;
  for (const patch of patches) {
    for (let y = 0, row = cornerOf(patch, grid); y < grid.patchSize; y++, row += 3 * grid.resolution) {
      for (let from = row; from < row + 3 * grid.patchSize; from += 3) {
        values[to++] = red[data[from]];
        values[to++] = green[data[from + 1]];
        values[to++] = blue[data[from + 2]];
      }
    }
  }
  return values;
}

/** [N, P] -> [R, R, 3] */
export function fromPatches(patches: Float32Array, grid: Grid): Float32Array {
  const values = new Float32Array(patches.length);
  for (let patch = 0, from = 0; from < patches.length; patch++) {
    for (let y = 0, row = cornerOf(patch, grid); y < grid.patchSize; y++, row += 3 * grid.resolution) {
      for (let to = row; to < row + 3 * grid.patchSize; to++) values[to] = patches[from++];
    }
  }
  return values;
}

/** Normalised values [R, R, 3] -> bytes, truncated as the original does */
export function toFrame(values: Float32Array, { resolution }: Grid): Frame {
  const data = new Uint8Array(values.length);
  for (let i = 0; i < data.length; i++) {
    data[i] = 255 * Math.min(1, Math.max(0, values[i] * DEVIATION[i % 3] + MEAN[i % 3]));
  }
  return { width: resolution, height: resolution, data };
}

/** Where a patch begins among the values of a picture [R, R, 3]. */
function cornerOf(patch: number, grid: Grid): number {
  const side = gridSide(grid);
  return 3 * grid.patchSize * (Math.floor(patch / side) * grid.resolution + (patch % side));
}

/** Where each row of a patch begins. A row has 3p values. */
export function rowsOfPatch(patch: number, grid: Grid): number[] {
  return Array.from({ length: grid.patchSize }, (_, y) => cornerOf(patch, grid) + 3 * y * grid.resolution);
}

const perChannel = (values: readonly number[]): Tensor => tensor(values).reshape([3, 1, 1, 1]);

/** video [B, 3, T, R, R] in [-1, 1] -> normalised patches [B, T, N, P] */
export function videoToPatches(video: Tensor, { patchSize }: Grid): Tensor {
  const scale = perChannel(DEVIATION.map((deviation) => 0.5 / deviation));
  const shift = perChannel(DEVIATION.map((deviation, channel) => (0.5 - MEAN[channel]) / deviation));
  return video
    .mul(scale)
    .add(shift)
    .rearrange("b c t (i y) (j x) -> b t (i j) (y x c)", { y: patchSize, x: patchSize });
}

/** Normalised patches [B, T, N, P] -> video [B, 3, T, R, R] in [-1, 1] */
export function patchesToVideo(patches: Tensor, grid: Grid): Tensor {
  const lengths = { i: gridSide(grid), y: grid.patchSize, c: 3 };
  const planes = patches.rearrange("b t (i j) (y x c) -> b c t (i y) (j x)", lengths);
  return planes.mul(perChannel(DEVIATION)).add(perChannel(MEAN)).mul(2).sub(1);
}
