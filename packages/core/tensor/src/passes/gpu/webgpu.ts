import { range, sizeOf } from "../../graph/shape.js";
import type { Tensor } from "../../graph/tensor.js";
import { arange, indices } from "../../ops/create.js";
import { arithmetic, where } from "../../ops/elementwise.js";
import { byKind, type Rule, withInputs } from "../rewrite.js";
import { through } from "./types.js";

const keep = { keepDims: true };

function roundToEven(x: Tensor): Tensor {
  const below = x.floor();
  const [rest, odd] = [x.sub(below), below.sub(below.mul(0.5).floor().mul(2))];
  return below.add(where(rest.eq(0.5), odd, rest.gt(0.5).cast("float32")));
}

function modulo(a: Tensor, b: Tensor): Tensor {
  const rest = a.sub(a.div(b).mul(b));
  return where(where(b.lt(0), rest.gt(0), rest.lt(0)), rest.add(b), rest);
}

/** `takeAlong` as a plain gather, for integers. */
function takeFlat(x: Tensor, along: Tensor, axis: number): Tensor {
  const [outer, inner] = [sizeOf(x.shape.slice(0, axis)), sizeOf(x.shape.slice(axis + 1))];
  const starts = arange(outer)
    .mul(x.shape[axis] * inner)
    .reshape([outer, 1, 1])
    .add(arange(inner));
  return x
    .reshape([-1])
    .take(along.reshape([outer, -1, inner]).mul(inner).add(starts))
    .reshape(along.shape);
}

function withoutInt64Cast(y: Tensor, axis: number): Tensor | undefined {
  const [x, table] = y.inputs;
  return table ? undefined : withInputs(y, [x, arange(x.shape[axis])]);
}

const boolsAsInts = (y: Tensor): Tensor | undefined => (y.dtype === "bool" ? through("int32", y) : undefined);

/** The operators and types that the runtime's WebGPU provider lacks, by those that it has. */
export const webGpuKernels: Rule = byKind({
  unary: (y, { name }, [x]) => {
    if (name === "sign") return x.gt(0).cast(y.dtype).sub(x.lt(0).cast(y.dtype));
    if (name === "round") return roundToEven(x);
    if (y.dtype !== "int32") return undefined;
    return name === "neg" ? arithmetic("sub", 0, x) : x.maximum(x.neg());
  },
  arithmetic: (_, { name }, [a, b]) => (name === "mod" ? modulo(a, b) : undefined),
  predicate: (y, { name }, [a, b]) => {
    if (name === "or") return a.not().and(b.not()).not();
    return name !== "and" && a.dtype === "bool" ? through("int32", y) : undefined;
  },
  logSoftmax: (_, __, [x]) => {
    const shifted = x.sub(x.max(-1, keep));
    return shifted.sub(shifted.exp().sum(-1, keep).log());
  },
  transpose: boolsAsInts,
  pad: boolsAsInts,
  concat: boolsAsInts,
  slice: (y, { axis, start }, [x]) =>
    y.dtype === "float32" ? undefined : x.take(indices(range(y.shape[axis]).map((i) => start + i)), axis),
  takeAlong: (y, { axis }, [x, along]) => (y.dtype === "float32" ? undefined : takeFlat(x, along, axis)),
  argmax: (y, { axis }) => withoutInt64Cast(y, axis),
  topIndices: (y, _, [x]) => (x.dtype === "float32" ? withoutInt64Cast(y, x.rank - 1) : through("float32", y)),
});
