import type { Frame } from "@reverie/media/frames";
import { type Tensor, tensor } from "@reverie/tensor";
import { type Grid, gridSide } from "./config.js";

/** ImageNet's statistics, by which pixels in [0, 1] are normalised. */
export const MEAN: readonly number[] = [0.485, 0.456, 0.406];
export const DEVIATION: readonly number[] = [0.229, 0.224, 0.225];

/** Calls `visit` with each value's index in a picture [R, R, 3] and in its patches [N, P]. */
function eachValue(grid: Grid, visit: (inPicture: number, inPatches: number) => void): void {
  const { resolution, patchSize } = grid;
  const side = gridSide(grid);
  for (let patch = 0, at = 0; patch < side * side; patch++) {
    const corner = (Math.floor(patch / side) * resolution + (patch % side)) * patchSize;
    for (let y = 0; y < patchSize; y++) {
      for (let i = 0; i < 3 * patchSize; i++) visit(3 * (corner + y * resolution) + i, at++);
    }
  }
}

/** A frame of the model's size -> normalised patches, [N, P] */
export function toPatches({ data }: Frame, grid: Grid): Float32Array {
  const patches = new Float32Array(data.length);
  eachValue(grid, (from, to) => {
    patches[to] = (data[from] / 255 - MEAN[from % 3]) / DEVIATION[from % 3];
  });
  return patches;
}

/** [N, P] -> [R, R, 3] */
export function fromPatches(patches: Float32Array, grid: Grid): Float32Array {
  const values = new Float32Array(patches.length);
  eachValue(grid, (to, from) => {
    values[to] = patches[from];
  });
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

/** Where the values of a patch lie in a picture [R, R, 3]: the start of each of its rows, of 3p values. */
export function rowsOfPatch(patch: number, grid: Grid): number[] {
  const { resolution, patchSize } = grid;
  const side = gridSide(grid);
  const corner = (Math.floor(patch / side) * resolution + (patch % side)) * patchSize;
  return Array.from({ length: patchSize }, (_, y) => 3 * (corner + y * resolution));
}

/** video [B, 3, T, R, R] in [-1, 1] -> normalised patches [B, T, N, P] */
export function videoToPatches(video: Tensor, { patchSize }: Grid): Tensor {
  const perChannel = (values: readonly number[]): Tensor => tensor(values).reshape([3, 1, 1, 1]);
  const scale = perChannel(DEVIATION.map((deviation) => 0.5 / deviation));
  const shift = perChannel(DEVIATION.map((deviation, channel) => (0.5 - MEAN[channel]) / deviation));
  return video
    .mul(scale)
    .add(shift)
    .rearrange("b c t (i y) (j x) -> b t (i j) (y x c)", { y: patchSize, x: patchSize });
}

/** Normalised patches [B, T, N, P] -> video [B, 3, T, R, R] in [-1, 1] */
export function patchesToVideo(patches: Tensor, grid: Grid): Tensor {
  const perChannel = (values: readonly number[]): Tensor => tensor(values).reshape([3, 1, 1, 1]);
  const lengths = { i: gridSide(grid), y: grid.patchSize, c: 3 };
  const planes = patches.rearrange("b t (i j) (y x c) -> b c t (i y) (j x)", lengths);
  return planes.mul(perChannel(DEVIATION)).add(perChannel(MEAN)).mul(2).sub(1);
}
