import { range, sizeOf } from "../../graph/shape.js";
import type { Tensor } from "../../graph/tensor.js";
import { arange, indices, scalar } from "../../ops/create.js";
import { arithmetic, where } from "../../ops/elementwise.js";
import { byKind, type Rule, withInputs } from "../rewrite.js";
import { through } from "./types.js";

const keep = { keepDims: true };

/** π in parts so short that their products with a whole number are exact (Cody and Waite, 1980). */
const PI_PARTS = [3.140625, 9.675025939941406e-4, 1.509958e-7];
/** The sine's Taylor series in r², from its last term. It is good to 6e-8 within π/2. */
const SINE_TERMS = [-1 / 39916800, 1 / 362880, -1 / 5040, 1 / 120, -1 / 6, 1];

/** 1 for an odd whole number, 0 for an even one. */
const parity = (k: Tensor): Tensor => k.sub(k.mul(0.5).floor().mul(2));

function roundToEven(x: Tensor): Tensor {
  const below = x.floor();
  const rest = x.sub(below);
  return below.add(where(rest.eq(0.5), parity(below), rest.gt(0.5).cast("float32")));
}

/** sin(x + shift·π). WGSL allows its own sine an error of 2⁻¹¹, which would show in every normal draw. */
function sine(x: Tensor, shift: number): Tensor {
  const halfTurns = x
    .div(Math.PI)
    .add(shift + 0.5)
    .floor();
  const r = PI_PARTS.reduce((rest, part) => rest.sub(halfTurns.sub(shift).mul(part)), x);
  const series = SINE_TERMS.map((term) => scalar(term)).reduce((sum, term) => sum.mul(r.square()).add(term));
  return series.mul(r).mul(parity(halfTurns).mul(-2).add(1));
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
    if (name === "sin" || name === "cos") return sine(x, name === "sin" ? 0 : 0.5);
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
