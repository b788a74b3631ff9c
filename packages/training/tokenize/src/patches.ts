import type { Extent } from "@reverie/contracts";
import { type Key, type Tensor, tensor } from "@reverie/tensor";

/**
 * A random square from each clip of [B, C, T, H, W]. Squares lie on the latent grid, so that what stands still is
 * cut into the same cells in training as in use.
 */
export async function randomPatches(video: Tensor, side: number, stride: Extent, key: Key): Promise<Tensor> {
  const [batch, channels, frames, height, width] = video.shape;
  if (side >= Math.max(height, width)) return video;
  const random = key.random();
  const draw = (total: number, step: number): { start: number; length: number } => {
    const length = Math.min(total, Math.ceil(side / step) * step);
    // Squares that overhang are pushed back in, or the frame's edges would hardly be seen.
    const start = random.integer((total + length) / step - 1) * step - (length - step);
    return { start: Math.min(Math.max(0, start), total - length), length };
  };
  const places = Array.from({ length: batch }, () => [draw(height, stride[1]), draw(width, stride[2])]);
  const shape = [batch, channels, frames, ...places[0].map(({ length }) => length)];
  const values = await video.floats();
  const patches = new Float32Array(shape.reduce((a, b) => a * b));
  let filled = 0;
  for (let plane = 0; plane < batch * channels * frames; plane++) {
    const [rows, columns] = places[Math.floor(plane / (channels * frames))];
    for (let row = rows.start; row < rows.start + rows.length; row++, filled += columns.length) {
      const from = (plane * height + row) * width + columns.start;
      patches.set(values.subarray(from, from + columns.length), filled);
    }
  }
  return tensor(patches, shape);
}
