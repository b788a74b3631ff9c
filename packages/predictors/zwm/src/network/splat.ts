import { arange, scatterAdd, stopGradient, type Tensor, tensor } from "@reverie/tensor";
import { type Grid, gridSide } from "../config.js";

/**
 * Moves K copies of each patch, and adds up what lands on each pixel. What lands outside the frame is lost.
 * values [C, p, p, B, K, N], shifts [2, B, K, N] in pixels -> [C, p, p, B, N]
 */
export function splat(values: Tensor, shifts: Tensor, grid: Grid): Tensor {
  const [channels, p, , batch, , count] = values.shape;
  const [side, border] = [gridSide(grid), p + 1];
  const canvas = grid.resolution + 2 * border;
  const patches = arange(count);
  const [x, y] = [patches.mod(side), patches.div(side)].map((cell, axis) => {
    const place = shifts.slice(0, axis, axis + 1).add(cell.mul(p).add(border).cast("float32"));
    const whole = stopGradient(place.floor());
    return { corner: whole.clamp(0, canvas - border).cast("int32"), fraction: place.sub(whole) };
  });

  // A shift by a fraction of a pixel spreads a patch over one more row and column.
  const spread = (patch: Tensor, axis: number, fraction: Tensor): Tensor => {
    const ahead = patch.mul(fraction);
    return patch
      .sub(ahead)
      .pad(axis, 0, 1)
      .add(ahead.pad(axis, 1, 0));
  };
  const widened = spread(spread(values, 1, y.fraction), 2, x.fraction);
  const offsets = Int32Array.from({ length: border ** 2 }, (_, i) => Math.floor(i / border) * canvas + (i % border));
  const corners = y.corner
    .mul(canvas)
    .add(x.corner)
    .add(
      arange(batch)
        .mul(canvas ** 2)
        .reshape([-1, 1, 1]),
    );
  const targets = corners.reshape([1, -1]).add(tensor(offsets, [border ** 2, 1]));
  return scatterAdd(widened.reshape([channels, -1]), targets.reshape([-1]), batch * canvas ** 2, 1)
    .reshape([channels, batch, canvas, canvas])
    .slice(2, border, -border)
    .slice(3, border, -border)
    .rearrange("c b (i y) (j x) -> c y x b (i j)", { y: p, x: p });
}
