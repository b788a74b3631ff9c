import type { Resident } from "../runtime/executor.js";
import type { Shape, TensorData } from "./shape.js";

export type UnaryName =
  | "neg"
  | "abs"
  | "sign"
  | "step"
  | "floor"
  | "round"
  | "exp"
  | "log"
  | "sqrt"
  | "reciprocal"
  | "sin"
  | "cos"
  | "tanh"
  | "erf"
  | "sigmoid"
  | "softplus"
  | "relu"
  | "sumOverRanks"
  | "not";
export type ArithmeticName = "add" | "sub" | "mul" | "div" | "mod" | "maximum" | "minimum";
export type PredicateName = "equal" | "less" | "lessOrEqual" | "and" | "or";

/** What a variable holds. It outlives every trace. */
export interface Cell {
  /** The values, or a function that makes the first ones when they are needed. */
  data: TensorData | (() => TensorData);
  /** Counts changes, so that a program holding the values as constants knows when they are stale. */
  version: number;
  frozen: boolean;
  /** The values' copy in a device's memory. Boxed, so that it can be released when the cell is collected. */
  device?: { resident?: Resident };
  name?: string;
}

/** Along each spatial axis, output o of a convolution reads the inputs o·stride + tap·dilation − before. */
export interface Window {
  readonly stride: Shape;
  readonly dilation: Shape;
  readonly before: Shape;
}

export type NativeAttribute = number | string | Shape | { readonly float: number };

/** Each kind of node, with what it holds beside its inputs, shape and type. */
export interface OpFields {
  /** `bytes` marks quantized weights, whose data are not booleans. */
  constant: { data: TensorData; bytes?: "uint8" };
  variable: { cell: Cell };
  /** A tensor argument of a compiled function, or uniforms drawn from one of its key arguments. */
  input: { name: string; argument: number; draw?: readonly (string | number)[] };

  unary: { name: UnaryName };
  arithmetic: { name: ArithmeticName };
  predicate: { name: PredicateName };
  power: { exponent: number };
  where: unknown;
  cast: unknown;
  stopGradient: unknown;

  reshape: unknown;
  transpose: { order: Shape };
  broadcast: unknown;
  slice: { axis: number; start: number };
  pad: { axis: number; before: number };
  concat: { axis: number };

  take: { axis: number };
  scatter: { axis: number };
  takeAlong: { axis: number };
  scatterAlong: { axis: number };
  /** Inputs: the whole, the part that replaces some of it, and the part's first index. */
  overwrite: { axis: number };

  /** Reductions keep their axes, with length 1. */
  sum: { axes: Shape };
  max: { axes: Shape };
  /** A second input, added by a pass, holds 0 … n − 1: the int64 indices are then looked up in it instead of cast. */
  argmax: { axis: number };
  topIndices: unknown;
  cumsum: { axis: number; reverse: boolean };

  /**
   * scale · A·B over the last two axes. A third input, added by a pass, is a bias. The products of a network's layers
   * and their gradients are `rough`: they may be computed in half precision.
   */
  matmul: { transposeA: boolean; transposeB: boolean; scale: number; rough?: boolean };
  softmax: unknown;
  logSoftmax: unknown;

  gelu: unknown;
  swish: { slope: number };
  normalize: { axes: Shape; epsilon: number };
  inverseDeviation: { axes: Shape; epsilon: number };
  /** Inputs: queries, keys, values, a bias on the scores, and a factor on the weights. */
  attention: { scale: number };
  conv: Window;
  convTranspose: Window;
  convWeights: Window;

  /** An operator of one target, which only passes create. */
  native: { type: string; domain?: string; attributes?: Readonly<Record<string, NativeAttribute>>; outputs?: number };
  /** One of its input's outputs. Output 0 is the input itself, under a name that is never merged with it. */
  pick: { output: number };
}

export type OpKind = keyof OpFields;
export type Op<K extends OpKind = OpKind> = { [P in K]: { readonly kind: P } & Readonly<OpFields[P]> }[K];

export function readCell(cell: Cell): TensorData {
  if (typeof cell.data === "function") cell.data = cell.data();
  return cell.data;
}
