import type { Window } from "../../graph/op.js";
import { range, type Shape, sizeOf } from "../../graph/shape.js";
import { node, type Tensor } from "../../graph/tensor.js";
import { concat } from "../../ops/layout.js";
import { byKind, type Rule } from "../rewrite.js";
import { type Geometry, planConvolution, runtimeKernelIsCheaper } from "./plan.js";
import { chain, type LinearMap } from "./rows.js";
import { lastAxis, ONCE, tileMaps, type Walk, walkRows } from "./tiles.js";

/** Each side of a convolution from the other two. Inputs and outputs have their channels last. */
interface Lowered {
  output(input: Tensor, weights: Tensor): Tensor;
  input(output: Tensor, weights: Tensor): Tensor;
  weights(input: Tensor, output: Tensor): Tensor;
}

/** Gathering rows shorter than this costs more than copying them. */
const SHORT_ROW = 8;

function tiled(geometry: Geometry, fixed: boolean): Lowered {
  const { axes, samples } = planConvolution(geometry, fixed);
  const [batch] = geometry.input;
  const points = sizeOf(axes.map((axis) => axis.points));
  const tiles = sizeOf(axes.map((axis) => axis.tiles));
  const sizes = range(Math.ceil(batch / samples)).map((part) => Math.min(samples, batch - part * samples));
  const mapsBySize = new Map(
    [...new Set(sizes)].map((size) => [size, tileMaps({ ...geometry, input: geometry.input.with(0, size) }, axes)]),
  );
  const maps = sizes.flatMap((size) => mapsBySize.get(size) ?? []);
  const weightMap = chain(lastAxis(geometry.weights, 0), maps[0].weights);

  const matrices = (x: Tensor, rows: number, columns: number): Tensor =>
    x.reshape(points > 1 ? [points, rows, columns] : [rows, columns]);
  const kernels = (weights: Tensor): Tensor => matrices(weightMap.apply(weights), -1, geometry.weights[0]);
  const tilesOf = (side: "input" | "output", x: Tensor, part: number): Tensor => {
    const some = x.reshape([batch, -1]).slice(0, part * samples, part * samples + sizes[part]);
    return matrices(maps[part][side].apply(some), sizes[part] * tiles, -1);
  };
  const across = (from: "input" | "output", to: "input" | "output") => (x: Tensor, weights: Tensor) => {
    const right = kernels(weights);
    const parts = maps.map((map, part) =>
      map[to].transposed(tilesOf(from, x, part).matmul(right, { transposeB: to === "input" })),
    );
    return concat(parts.map((part) => part.reshape([-1])));
  };
  // Large tiles are gathered again for the weights' gradient, rather than kept from the forward pass.
  const again = (x: Tensor): Tensor => (sizes.length > 1 ? node({ kind: "pick", output: 0 }, [x], x.shape) : x);
  return {
    output: across("input", "output"),
    input: across("output", "input"),
    weights(input, output) {
      const parts = maps.map((_, part) =>
        tilesOf("input", again(input), part).matmul(tilesOf("output", output, part), { transposeA: true }),
      );
      return weightMap.transposed(parts.reduce((sum, part) => sum.add(part)));
    },
  };
}

function through(inner: Lowered, input: LinearMap, weights: LinearMap): Lowered {
  return {
    output: (x, w) => inner.output(input.apply(x), weights.apply(w)),
    input: (y, w) => input.transposed(inner.input(y, weights.apply(w))),
    weights: (x, y) => weights.transposed(inner.weights(input.apply(x), y)),
  };
}

/** At stride 1, input and output can trade places under the mirrored kernel. That tiles the side with fewer channels. */
function mirrored(geometry: Geometry, fixed: boolean): Lowered {
  const { input, weights, output, dilation } = geometry;
  const [filters, channels, ...taps] = weights;
  const before = geometry.before.map((front, i) => (taps[i] - 1) * dilation[i] - front);
  const inner = tiled(
    { ...geometry, before, input: output, output: input, weights: [channels, filters, ...taps] },
    fixed,
  );
  const mirror = walkRows([
    { length: filters, start: 0, counters: [ONCE, [filters, 1], ONCE] },
    { length: channels, start: 0, counters: [[channels, 1], ONCE, ONCE] },
    { length: sizeOf(taps), start: sizeOf(taps) - 1, counters: [ONCE, ONCE, [sizeOf(taps), -1]] },
  ]);
  return {
    output: (x, w) => inner.input(x, mirror.apply(w)),
    input: (y, w) => inner.output(y, mirror.apply(w)),
    weights: (x, y) => mirror.transposed(inner.weights(y, x)),
  };
}

/** A strided convolution as one of stride 1 over blocks of pixels, whose longer rows gather faster. */
function overBlocks(geometry: Geometry, fixed: boolean): Lowered {
  const { input, weights, output, stride, before } = geometry;
  const steps = stride.map((step, i) => Math.ceil(weights[2 + i] / step));
  const blocks = steps.map((count, i) => output[2 + i] + count - 1);
  const channels = input[1] * sizeOf(stride);
  const whole = (length: number, level: number): Walk => ({
    length,
    start: 0,
    counters: range(3).map((at) => (at === level ? [length, 1] : ONCE)),
  });
  const pixels = blocks.map(
    (count, i): Walk => ({
      length: input[2 + i],
      start: -before[i],
      counters: [ONCE, [count, stride[i]], [stride[i], 1]],
    }),
  );
  const taps = steps.map(
    (count, i): Walk => ({ length: weights[2 + i], start: 0, counters: [[stride[i], 1], ONCE, [count, stride[i]]] }),
  );
  const shapes = { input: [input[0], channels, ...blocks], weights: [weights[0], channels, ...steps] };
  const inner = tiled({ ...geometry, ...shapes, stride: stride.map(() => 1), before: before.map(() => 0) }, fixed);
  return through(
    inner,
    walkRows([whole(input[0], 1), ...pixels]),
    walkRows([whole(weights[0], 0), whole(weights[1], 1), ...taps]),
  );
}

function lowered(
  { stride, dilation, before }: Window,
  input: Shape,
  weights: Shape,
  output: Shape,
  fixed: boolean,
): Lowered {
  const geometry = { stride, dilation, before, input, weights, output };
  const strided = stride.some((step) => step > 1);
  if (!strided && weights[0] < weights[1] && sizeOf(weights.slice(2)) > 1) return mirrored(geometry, fixed);
  const overlaps = stride.some((step, i) => weights[2 + i] > step) && dilation.every((step) => step === 1);
  return strided && overlaps && input[1] < SHORT_ROW ? overBlocks(geometry, fixed) : tiled(geometry, fixed);
}

const channelsLast = (x: Tensor): Tensor => lastAxis(x.shape, 1).apply(x);
const isFixed = (weights: Tensor): boolean => weights.op.kind === "constant";

/** Convolutions and their gradients as gathers and matrix products, with channels last. */
export const lowerConvolutions: Rule = byKind({
  conv: (y, op, [x, w]) => {
    if (isFixed(w) && runtimeKernelIsCheaper({ ...op, input: x.shape, weights: w.shape, output: y.shape }))
      return undefined;
    return lastAxis(y.shape, 1).transposed(
      lowered(op, x.shape, w.shape, y.shape, isFixed(w)).output(channelsLast(x), w),
    );
  },
  convTranspose: (x, op, [y, w]) =>
    lastAxis(x.shape, 1).transposed(lowered(op, x.shape, w.shape, y.shape, isFixed(w)).input(channelsLast(y), w)),
  convWeights: (w, op, [x, y]) =>
    lowered(op, x.shape, w.shape, y.shape, false).weights(channelsLast(x), channelsLast(y)).reshape(w.shape),
});
