import { stopGradient, type Tensor, tensor } from "@reverie/tensor";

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

/** [to, from]: how much each old pixel counts in each new one. */
function blending(from: number, to: number): Tensor {
  const weights = new Float32Array(to * from);
  for (let i = 0; i < to; i++) {
    const at = Math.min(from - 1, Math.max(0, ((i + 0.5) * from) / to - 0.5));
    weights[i * from + Math.floor(at)] += 1 - (at % 1);
    weights[i * from + Math.ceil(at)] += at % 1;
  }
  return tensor(weights, [to, from]);
}

/** Scales the last two axes as PyTorch does without antialiasing. [..., H, W] -> [..., height, width] */
export function resizeBilinear(images: Tensor, height: number, width: number): Tensor {
  const [rows, columns] = images.shape.slice(-2);
  const planes = images.reshape([-1, rows, columns]).matmul(blending(columns, width), { transposeB: true });
  return blending(rows, height)
    .matmul(planes)
    .reshape([...images.shape.slice(0, -2), height, width]);
}
