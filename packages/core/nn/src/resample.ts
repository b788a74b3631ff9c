import { type ConvOptions, concat, full, type PerAxis, ShapeError, type Tensor } from "@reverie/tensor";

export interface PoolOptions extends Pick<ConvOptions, "padding"> {
  readonly kernel: PerAxis;
  /** Default: the kernel. */
  readonly stride?: PerAxis;
}

/** The largest value of each window; padding never wins. [B, C, ...] -> [B, C, ...] */
export function maxPool(x: Tensor, options: PoolOptions): Tensor {
  return pool(x, options, Number.NEGATIVE_INFINITY, (taps) => taps.reduce((a, b) => a.maximum(b)));
}

/** The mean of each window; padding counts as zeros. [B, C, ...] -> [B, C, ...] */
export function averagePool(x: Tensor, options: PoolOptions): Tensor {
  return pool(x, options, 0, (taps) => taps.reduce((a, b) => a.add(b)).div(taps.length));
}

/** Repeats each value: nearest-neighbour scaling by whole factors. [B, C, ...] -> [B, C, ...] */
export function upsample(x: Tensor, factor: PerAxis): Tensor {
  const [batch, channels, ...lengths] = x.shape;
  return x
    .reshape([batch * channels, ...lengths.flatMap((length) => [length, 1])])
    .broadcastTo([batch * channels, ...lengths.flatMap((length, i) => [length, along(factor, i, x)])])
    .reshape([batch, channels, ...lengths.map((length, i) => length * along(factor, i, x))]);
}

function along<T>(value: number | readonly T[], spatialAxis: number, x: Tensor): number | T {
  if (typeof value === "number") return value;
  if (value.length === x.rank - 2) return value[spatialAxis];
  throw new ShapeError(`[${x.shape.join(", ")}] has ${x.rank - 2} spatial axes, but a setting has ${value.length}`);
}

/** Pools one axis at a time, the last first, so that a tie's gradient goes where PyTorch sends it. */
function pool(x: Tensor, options: PoolOptions, filler: number, combine: (taps: Tensor[]) => Tensor): Tensor {
  let y = x;
  for (let axis = x.rank - 1; axis >= 2; axis--) {
    const kernel = along(options.kernel, axis - 2, x);
    const stride = along(options.stride ?? options.kernel, axis - 2, x);
    const padding = along(options.padding ?? 0, axis - 2, x);
    const [before, after] = typeof padding === "number" ? [padding, padding] : padding;
    const count = Math.floor((before + y.shape[axis] + after - kernel) / stride) + 1;
    if (count < 1) {
      throw new ShapeError(`pool: [${x.shape.join(", ")}] is smaller than the kernel; use a larger input or pad it`);
    }
    // In rows of `stride` values, each tap of the window is a column.
    const rows = count + Math.floor((kernel - 1) / stride);
    const fill = (length: number): Tensor[] => (length > 0 ? [full(y.shape.with(axis, length), filler)] : []);
    const padded = concat([...fill(before), y, ...fill(rows * stride - before - y.shape[axis])], axis);
    const table = padded.slice(axis, 0, rows * stride).reshape(y.shape.toSpliced(axis, 1, rows, stride));
    const taps = Array.from({ length: kernel }, (_, tap) => {
      const [row, column] = [Math.floor(tap / stride), tap % stride];
      return table.slice(axis, row, row + count).slice(axis + 1, column, column + 1);
    });
    y = combine(taps.map((tap) => tap.reshape(y.shape.with(axis, count))));
  }
  return y;
}
