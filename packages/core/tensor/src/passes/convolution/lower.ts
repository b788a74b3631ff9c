import type { Window } from "../../graph/op.js";
import { range, type Shape, sizeOf } from "../../graph/shape.js";
import { ancestors, node, type Tensor } from "../../graph/tensor.js";
import { convNode } from "../../ops/convolution.js";
import { concat } from "../../ops/layout.js";
import { byKind, type Rule } from "../rewrite.js";
import { inBlocks, mirror } from "./equivalents.js";
import { type Geometry, planConvolution, runtimeKernelIsCheaper } from "./plan.js";
import { chain, type LinearMap } from "./rows.js";
import { lastAxis, tileMaps } from "./tiles.js";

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

/** Tiles the side with fewer channels. */
function mirrored(geometry: Geometry, fixed: boolean): Lowered {
  const { geometry: turned, weights } = mirror(geometry);
  const inner = tiled(turned, fixed);
  return {
    output: (x, w) => inner.input(x, weights.apply(w)),
    input: (y, w) => inner.output(y, weights.apply(w)),
    weights: (x, y) => weights.transposed(inner.weights(y, x)),
  };
}

function overBlocks(geometry: Geometry, fixed: boolean): Lowered {
  const { inner, input, weights } = inBlocks(geometry);
  return through(tiled(inner, fixed), input, weights);
}

const overlaps = ({ stride, dilation, weights }: Geometry): boolean =>
  stride.some((step) => step > 1) &&
  stride.some((step, i) => weights[2 + i] > step) &&
  dilation.every((step) => step === 1);

/** Over blocks, a transposed convolution is a plain one. If the runtime's kernel takes that, no overlaps are left to add. */
function transposedByRuntime(geometry: Geometry, y: Tensor, w: Tensor): Tensor | undefined {
  if (!overlaps(geometry)) return undefined;
  const { inner, input, weights } = inBlocks(geometry);
  const plain = mirror(inner);
  if (!runtimeKernelIsCheaper(plain.geometry)) return undefined;
  const kernel = plain.weights.apply(weights.apply(w)).reshape(plain.geometry.weights);
  return input.transposed(channelsLast(convNode("conv", y, kernel, plain.geometry, inner.input)));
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
  return overlaps(geometry) && input[1] < SHORT_ROW ? overBlocks(geometry, fixed) : tiled(geometry, fixed);
}

const channelsLast = (x: Tensor): Tensor => lastAxis(x.shape, 1).apply(x);
const isFixed = (weights: Tensor): boolean =>
  ancestors([weights]).every(({ op, inputs }) => inputs.length > 0 || op.kind === "constant");

/** Convolutions and their gradients as gathers and matrix products, with channels last. */
export const lowerConvolutions: Rule = byKind({
  conv: (y, op, [x, w]) => {
    if (isFixed(w) && runtimeKernelIsCheaper({ ...op, input: x.shape, weights: w.shape, output: y.shape }))
      return undefined;
    return lastAxis(y.shape, 1).transposed(
      lowered(op, x.shape, w.shape, y.shape, isFixed(w)).output(channelsLast(x), w),
    );
  },
  convTranspose: (x, op, [y, w]) => {
    const fixed = isFixed(w);
    const byRuntime = fixed
      ? transposedByRuntime({ ...op, input: x.shape, weights: w.shape, output: y.shape }, y, w)
      : undefined;
    return lastAxis(x.shape, 1).transposed(
      byRuntime ?? lowered(op, x.shape, w.shape, y.shape, fixed).input(channelsLast(y), w),
    );
  },
  convWeights: (w, op, [x, y]) =>
    lowered(op, x.shape, w.shape, y.shape, false).weights(channelsLast(x), channelsLast(y)).reshape(w.shape),
});
