import type { ArithmeticName } from "../graph/op.js";
import { broadcastShapes, range, sameShape } from "../graph/shape.js";
import { Tensor } from "../graph/tensor.js";
import { full, scalar, scalarValue, tensor } from "../ops/create.js";
import { concat } from "../ops/layout.js";
import { matmul } from "../ops/matmul.js";
import { byKind, type Rule } from "./rewrite.js";

export function isElementwise({ op }: Tensor): boolean {
  return ["unary", "arithmetic", "predicate", "power", "where", "cast", "gelu", "swish"].includes(op.kind);
}

const FOLDS: { [N in ArithmeticName]?: (a: number, b: number) => number } = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
};

/** `x` as factor · rest, where it is a product with a constant. */
function factorOf(x: Tensor): { factor: number; rest: Tensor } | undefined {
  if (x.op.kind === "unary" && x.op.name === "neg") return { factor: -1, rest: x.inputs[0] };
  const factor = x.op.kind === "arithmetic" && x.op.name === "mul" ? scalarValue(x.inputs[1]) : undefined;
  return factor === undefined ? undefined : { factor, rest: x.inputs[0] };
}

function simplifyArithmetic(y: Tensor, name: ArithmeticName, a: Tensor, b: Tensor): Tensor | undefined {
  const [left, right] = [a, b].map(scalarValue);
  if (y.dtype !== "float32") return right === 0 && name === "add" ? a.broadcastTo(y.shape) : undefined;
  const fold = FOLDS[name];
  if (left !== undefined && right !== undefined) return fold && full(y.shape, fold(left, right));
  if (left !== undefined && (name === "add" || name === "mul")) return b[name](a);
  if (right === undefined) return undefined;
  if (right === { add: 0, sub: 0, mul: 1, div: 1, mod: undefined, maximum: undefined, minimum: undefined }[name]) {
    return a.broadcastTo(y.shape);
  }
  const inner = name === "mul" ? factorOf(a) : undefined;
  return inner?.rest.mul(inner.factor * right).broadcastTo(y.shape);
}

const swapsLastTwo = ({ op, rank }: Tensor): boolean =>
  op.kind === "transpose" && sameShape(op.order, [...range(rank - 2), rank - 1, rank - 2]);

const unchanged = (y: Tensor, _: unknown, [x]: readonly Tensor[]): Tensor | undefined =>
  sameShape(x.shape, y.shape) ? x : undefined;

const algebra: Rule = byKind({
  stopGradient: (_, __, [x]) => x,
  arithmetic: (y, { name }, [a, b]) => simplifyArithmetic(y, name, a, b),
  unary: (y, { name }, [x]) => {
    const value = scalarValue(x);
    if (name !== "neg" || x.dtype !== "float32") return undefined;
    return value !== undefined || factorOf(x) ? x.mul(scalar(-1)).reshape(y.shape) : undefined;
  },
  power: (_, { exponent }, [x]) => {
    if (exponent === 0.5) return x.sqrt();
    return exponent === 2 || exponent === 3 ? x.pow(exponent - 1).mul(x) : undefined;
  },
  reshape: (y, _, [x]) => {
    if (sameShape(x.shape, y.shape)) return x;
    if (x.op.kind === "constant") return tensor(x.op.data, y.shape);
    return x.op.kind === "reshape" ? x.inputs[0].reshape(y.shape) : undefined;
  },
  transpose: (y, { order }, [x]) => {
    const inner = x.op;
    if (inner.kind === "transpose") return x.inputs[0].transpose(order.map((axis) => inner.order[axis]));
    const moved = order.filter((axis) => x.shape[axis] !== 1);
    return moved.every((axis, i) => i === 0 || axis > moved[i - 1]) ? x.reshape(y.shape) : undefined;
  },
  broadcast: (y, _, [x]) => {
    if (x.size === y.size) return x.reshape(y.shape);
    return x.op.kind === "broadcast" ? x.inputs[0].broadcastTo(y.shape) : undefined;
  },
  pad: unchanged,
  sum: unchanged,
  max: unchanged,
  slice: (y, { axis, start }, [x]) => {
    const end = start + y.shape[axis];
    if (sameShape(x.shape, y.shape)) return x;
    if (x.op.kind === "slice" && x.op.axis === axis)
      return x.inputs[0].slice(axis, x.op.start + start, x.op.start + end);
    if (x.op.kind !== "concat" || x.op.axis !== axis) return undefined;
    let offset = 0;
    for (const part of x.inputs) {
      if (start >= offset && end <= offset + part.shape[axis]) return part.slice(axis, start - offset, end - offset);
      offset += part.shape[axis];
    }
    return undefined;
  },
  concat: (_, { axis }, parts) => {
    const nested = (x: Tensor): boolean => x.op.kind === "concat" && x.op.axis === axis;
    if (parts.length === 1) return parts[0];
    const flat = parts.flatMap((part) => (nested(part) ? part.inputs : [part]));
    return parts.some(nested) ? concat(flat, axis) : undefined;
  },
  matmul: (_, op, [a, b]) => {
    if (swapsLastTwo(a)) return matmul(a.inputs[0], b, { ...op, transposeA: !op.transposeA });
    return swapsLastTwo(b) ? matmul(a, b.inputs[0], { ...op, transposeB: !op.transposeB }) : undefined;
  },
});

/** Elementwise ops broadcast by themselves, so an input need not be spread out first. */
function broadcastLate(y: Tensor): Tensor | undefined {
  if (!isElementwise(y) || !y.inputs.some((x) => x.op.kind === "broadcast")) return undefined;
  const inputs = y.inputs.map((x) => (x.op.kind === "broadcast" ? x.inputs[0] : x));
  const shapes = inputs.map((x) => x.shape);
  return new Tensor(y.op, inputs, broadcastShapes(y.op.kind, shapes), y.dtype).broadcastTo(y.shape);
}

/** Removes ops that do nothing, merges neighbours, and folds constant factors. */
export const simplify: Rule = (x) => broadcastLate(x) ?? algebra(x);
