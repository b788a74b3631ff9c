import { arithmetic, cast, type Operand, power, predicate, unary } from "../ops/elementwise.js";
import { overwrite, take, takeAlong } from "../ops/indexing.js";
import { broadcastTo, flip, pad, reshape, slice, split, transpose } from "../ops/layout.js";
import { matmul } from "../ops/matmul.js";
import { rearrange } from "../ops/rearrange.js";
import { argmax, cumsum, mean, type Reduction, reduce } from "../ops/reduce.js";
import { evaluate } from "../runtime/compile.js";
import type { Op } from "./op.js";
import { type Axes, type DType, formatShape, type Shape, ShapeError, sizeOf, type TensorData } from "./shape.js";
import { context, type Layer, latest } from "./trace.js";

let created = 0;

/** An immutable array, and a node of the graph that computes it. Nothing runs until a value is asked for. */
export class Tensor {
  /** @internal Rises with creation, so sorting by it puts inputs before their users. */
  readonly id: number = created++;
  /** @internal */
  readonly op: Op;
  /** @internal */
  readonly inputs: readonly Tensor[];
  /** @internal */
  readonly layer: Layer;
  readonly shape: Shape;
  readonly dtype: DType;

  /** @internal */
  constructor(op: Op, inputs: readonly Tensor[], shape: Shape, dtype: DType) {
    for (const input of inputs) if (input.op.kind === "variable" && !context.pinned) context.layer = input.op.cell;
    this.op = op;
    this.inputs = inputs;
    this.layer = context.layer;
    this.shape = shape;
    this.dtype = dtype;
  }

  get rank(): number {
    return this.shape.length;
  }
  get size(): number {
    return sizeOf(this.shape);
  }

  /** The values, computed if need be. Do not change them. */
  data(): Promise<TensorData> {
    return evaluate(this);
  }
  async floats(): Promise<Float32Array> {
    const data = await this.data();
    return data instanceof Float32Array ? data : Float32Array.from(data);
  }
  async ints(): Promise<Int32Array> {
    const data = await this.data();
    return data instanceof Int32Array ? data : Int32Array.from(data);
  }
  async item(): Promise<number> {
    if (this.size !== 1) throw new ShapeError(`item: expected one value, got shape ${formatShape(this.shape)}`);
    return (await this.data())[0];
  }

  add(other: Operand): Tensor {
    return arithmetic("add", this, other);
  }
  sub(other: Operand): Tensor {
    return arithmetic("sub", this, other);
  }
  mul(other: Operand): Tensor {
    return arithmetic("mul", this, other);
  }
  /** Integers divide towards zero. */
  div(other: Operand): Tensor {
    return arithmetic("div", this, other);
  }
  /** The remainder of integers, with the sign of the divisor. */
  mod(other: Operand): Tensor {
    return arithmetic("mod", this, other);
  }
  maximum(other: Operand): Tensor {
    return arithmetic("maximum", this, other);
  }
  minimum(other: Operand): Tensor {
    return arithmetic("minimum", this, other);
  }
  clamp(low: Operand, high: Operand): Tensor {
    return this.maximum(low).minimum(high);
  }
  pow(exponent: number): Tensor {
    return power(this, exponent);
  }
  square(): Tensor {
    return power(this, 2);
  }
  neg(): Tensor {
    return unary("neg", this);
  }
  abs(): Tensor {
    return unary("abs", this);
  }
  sign(): Tensor {
    return unary("sign", this);
  }
  floor(): Tensor {
    return unary("floor", this);
  }
  /** Halves go to the even neighbour. */
  round(): Tensor {
    return unary("round", this);
  }
  exp(): Tensor {
    return unary("exp", this);
  }
  log(): Tensor {
    return unary("log", this);
  }
  sqrt(): Tensor {
    return unary("sqrt", this);
  }
  reciprocal(): Tensor {
    return unary("reciprocal", this);
  }
  sin(): Tensor {
    return unary("sin", this);
  }
  cos(): Tensor {
    return unary("cos", this);
  }

  eq(other: Operand): Tensor {
    return predicate("equal", this, other);
  }
  lt(other: Operand): Tensor {
    return predicate("less", this, other);
  }
  le(other: Operand): Tensor {
    return predicate("lessOrEqual", this, other);
  }
  gt(other: Operand): Tensor {
    return predicate("less", other, this);
  }
  ge(other: Operand): Tensor {
    return predicate("lessOrEqual", other, this);
  }
  and(other: Tensor): Tensor {
    return predicate("and", this, other);
  }
  or(other: Tensor): Tensor {
    return predicate("or", this, other);
  }
  not(): Tensor {
    return unary("not", this);
  }
  isFinite(): Tensor {
    return this.abs().lt(Number.POSITIVE_INFINITY);
  }
  cast(dtype: DType): Tensor {
    return cast(this, dtype);
  }

  /** One length may be −1, for whatever is left. */
  reshape(shape: Shape): Tensor {
    return reshape(this, shape);
  }
  /** Axis i of the result is axis `order[i]` of this tensor. */
  transpose(order: Shape): Tensor {
    return transpose(this, order);
  }
  /** Splits, reorders and merges axes by name: `"b n (h d) -> b h n d", { h: 4 }`. `...` stands for the other axes. */
  rearrange(pattern: string, lengths: Readonly<Record<string, number>> = {}): Tensor {
    return rearrange(this, pattern, lengths);
  }
  broadcastTo(shape: Shape): Tensor {
    return broadcastTo(this, shape);
  }
  /** Indices `start` to `end` − 1 of an axis. Negative ones count from the back. */
  slice(axis: number, start: number, end?: number): Tensor {
    return slice(this, axis, start, end);
  }
  /** A number of equal parts, or parts of the given lengths. */
  split(parts: number | Shape, axis: number): Tensor[] {
    return split(this, parts, axis);
  }
  /** Adds zeros at both ends of an axis. */
  pad(axis: number, before: number, after: number): Tensor {
    return pad(this, axis, before, after);
  }
  flip(axis: number): Tensor {
    return flip(this, axis);
  }
  /** Replaces an axis by the axes of `indices`. */
  take(indices: Tensor, axis = 0): Tensor {
    return take(this, indices, axis);
  }
  /** Like `take`, with separate indices for each position of the other axes. */
  takeAlong(indices: Tensor, axis: number): Tensor {
    return takeAlong(this, indices, axis);
  }
  /** A copy with `part` in place of the indices from `start` (an int32 scalar) on. */
  overwrite(axis: number, start: Tensor, part: Tensor): Tensor {
    return overwrite(this, axis, start, part);
  }

  sum(axes?: Axes, options?: Reduction): Tensor {
    return reduce("sum", this, axes, options);
  }
  mean(axes?: Axes, options?: Reduction): Tensor {
    return mean(this, axes, options);
  }
  max(axes?: Axes, options?: Reduction): Tensor {
    return reduce("max", this, axes, options);
  }
  min(axes?: Axes, options?: Reduction): Tensor {
    return this.neg().max(axes, options).neg();
  }
  /** The lowest index wins a tie. */
  argmax(axis: number): Tensor {
    return argmax(this, axis);
  }
  argmin(axis: number): Tensor {
    return argmax(this.neg(), axis);
  }
  cumsum(axis: number): Tensor {
    return cumsum(this, axis, false);
  }
  /** [..., M, K] · [..., K, N] -> [..., M, N] */
  matmul(other: Tensor, options?: { transposeA?: boolean; transposeB?: boolean }): Tensor {
    return matmul(this, other, options);
  }
}

/** Applies an op to the values that its inputs have at this point of the trace. */
export function node(op: Op, inputs: readonly Tensor[], shape: Shape, dtype: DType = inputs[0].dtype): Tensor {
  return new Tensor(op, inputs.map(latest), shape, dtype);
}

export function expectType(operation: string, dtype: DType, ...tensors: Tensor[]): void {
  const wrong = tensors.find((x) => x.dtype !== dtype);
  if (wrong) throw new ShapeError(`${operation}: expected ${dtype} but got ${wrong.dtype}; use cast("${dtype}")`);
}

export const bytesOf = (x: Tensor): number => x.size * (x.dtype === "bool" ? 1 : 4);

/** Everything that `roots` depend on, inputs before their users, in order of creation. */
export function ancestors(roots: readonly Tensor[], descend: (x: Tensor) => boolean = () => true): Tensor[] {
  const seen = new Set(roots);
  for (const x of seen) if (descend(x)) for (const input of x.inputs) seen.add(input);
  return [...seen].sort((a, b) => a.id - b.id);
}
