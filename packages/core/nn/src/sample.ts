import { stopGradient, type Tensor } from "@reverie/tensor";

/** The two whole positions around each of `at`, kept in range, and their weights, which are 0 out of range. */
function neighbours(at: Tensor, length: number): { index: Tensor; weight: Tensor }[] {
  const low = stopGradient(at.floor());
  const share = at.sub(low);
  return [share.neg().add(1), share].map((weight, step) => {
    const [position, kept] = [low.add(step), low.add(step).clamp(0, length - 1)];
    return { index: kept.cast("int32"), weight: weight.mul(kept.eq(position).cast("float32")) };
  });
}

/**
 * Reads images between their pixels, whose centres are the whole positions. Outside them are zeros; clamp the
 * positions to repeat the border instead. images [B, C, H, W], x and y [B, ...] -> [B, C, ...]
 */
export function sampleBilinear(images: Tensor, x: Tensor, y: Tensor): Tensor {
  const [batch, channels, height, width] = images.shape;
  const pixels = images.reshape([batch, channels, height * width]);
  const columns = neighbours(x.reshape([batch, 1, -1]), width);
  const corners = neighbours(y.reshape([batch, 1, -1]), height).flatMap((row) =>
    columns.map((column) => {
      const index = row.index.mul(width).add(column.index);
      return pixels.takeAlong(index.broadcastTo(index.shape.with(1, channels)), 2).mul(row.weight.mul(column.weight));
    }),
  );
  return corners.reduce((sum, corner) => sum.add(corner)).reshape([batch, channels, ...x.shape.slice(1)]);
}
