import type { Window } from "../graph/op.js";
import { formatShape, range, type Shape, ShapeError } from "../graph/shape.js";
import { expectType, node, type Tensor } from "../graph/tensor.js";

/** One number serves every spatial axis. */
export type PerAxis = number | Shape;

export interface ConvOptions {
  readonly stride?: PerAxis;
  readonly dilation?: PerAxis;
  /** Zeros on both sides, or `[before, after]` for each axis. A transposed convolution cuts this much off instead. */
  readonly padding?: number | readonly (number | readonly [number, number])[];
}

function geometry(
  operation: string,
  x: Tensor,
  weight: Tensor,
  channelAxis: number,
  options: ConvOptions,
): { window: Window; margin: Shape } {
  expectType(operation, "float32", x, weight);
  const rank = weight.rank - 2;
  if (rank < 1 || rank > 3 || x.rank !== weight.rank || x.shape[1] !== weight.shape[channelAxis]) {
    const expected = `[batch, ${weight.shape[channelAxis]}, and ${rank} spatial axes]`;
    throw new ShapeError(
      `${operation}: weights ${formatShape(weight.shape)} take ${expected}, got ${formatShape(x.shape)}`,
    );
  }
  const perAxis = <T>(name: string, value: number | readonly (T | number)[]): readonly (T | number)[] => {
    if (typeof value === "number") return range(rank).fill(value);
    if (value.length !== rank) throw new ShapeError(`${operation}: ${name} needs ${rank} entries, got ${value.length}`);
    return value;
  };
  const padding = perAxis("padding", options.padding ?? 0).map((side) =>
    typeof side === "number" ? [side, side] : side,
  );
  const stride = perAxis<number>("stride", options.stride ?? 1);
  const dilation = perAxis<number>("dilation", options.dilation ?? 1);
  const window: Window = { stride, dilation, before: padding.map(([before]) => before) };
  // How much longer the unstrided input is than the output.
  const margin = padding.map(([before, after], i) => (weight.shape[2 + i] - 1) * dilation[i] - before - after);
  return { window, margin };
}

function expectOutput(operation: string, x: Tensor, lengths: Shape): void {
  if (lengths.every((length) => length >= 1)) return;
  throw new ShapeError(
    `${operation}: ${formatShape(x.shape)} is smaller than the kernel; use a larger input or pad it`,
  );
}

/** Cross-correlation in one to three dimensions. x [B, in, ...], weight [out, in, ...kernel] -> [B, out, ...] */
export function conv(x: Tensor, weight: Tensor, options: ConvOptions = {}): Tensor {
  const { window, margin } = geometry("conv", x, weight, 1, options);
  const lengths = margin.map((extra, i) => Math.floor((x.shape[2 + i] - extra - 1) / window.stride[i]) + 1);
  expectOutput("conv", x, lengths);
  return convNode("conv", x, weight, window, [x.shape[0], weight.shape[0], ...lengths]);
}

/** x [B, in, ...], weight [in, out, ...kernel] -> [B, out, ...]. Less padding after than before lengthens the output. */
export function convTranspose(x: Tensor, weight: Tensor, options: ConvOptions = {}): Tensor {
  const { window, margin } = geometry("convTranspose", x, weight, 0, options);
  const lengths = margin.map((extra, i) => (x.shape[2 + i] - 1) * window.stride[i] + 1 + extra);
  expectOutput("convTranspose", x, lengths);
  return convNode("convTranspose", x, weight, window, [x.shape[0], weight.shape[1], ...lengths]);
}

export type ConvKind = "conv" | "convTranspose" | "convWeights";

/**
 * A convolution relates an input, weights and an output, and each kind gives one of them from the other two:
 * conv(input, weights), convTranspose(output, weights) and convWeights(input, output).
 */
export function convNode(
  kind: ConvKind,
  a: Tensor,
  b: Tensor,
  { stride, dilation, before }: Window,
  shape: Shape,
): Tensor {
  return node({ kind, stride, dilation, before }, [a, b], shape);
}
