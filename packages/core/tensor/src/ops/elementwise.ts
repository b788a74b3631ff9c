import type { ArithmeticName, PredicateName, UnaryName } from "../graph/op.js";
import { broadcastShapes, type DType, ShapeError } from "../graph/shape.js";
import { expectType, node, type Tensor } from "../graph/tensor.js";
import { scalar } from "./create.js";

/** A number takes the type of the tensor beside it. */
export type Operand = Tensor | number;

function pair(operation: string, a: Operand, b: Operand): Tensor[] {
  const dtype = [a, b].find((x) => typeof x !== "number")?.dtype ?? "float32";
  const operands = [a, b].map((x) => (typeof x === "number" ? scalar(x, dtype) : x));
  expectType(operation, dtype, ...operands);
  return operands;
}

export function unary(name: UnaryName, x: Tensor): Tensor {
  const takesIntegers = x.dtype === "int32" && ["neg", "abs", "sign"].includes(name);
  if (!takesIntegers) expectType(name, name === "not" ? "bool" : "float32", x);
  return node({ kind: "unary", name }, [x], x.shape);
}

export function arithmetic(name: ArithmeticName, first: Operand, second: Operand): Tensor {
  const [a, b] = pair(name, first, second);
  if (a.dtype === "bool") throw new ShapeError(`${name}: booleans have no arithmetic; use cast("float32")`);
  if (name === "mod") expectType(name, "int32", a);
  return node({ kind: "arithmetic", name }, [a, b], broadcastShapes(name, [a.shape, b.shape]));
}

export function predicate(name: PredicateName, first: Operand, second: Operand): Tensor {
  const [a, b] = pair(name, first, second);
  if (name === "and" || name === "or") expectType(name, "bool", a);
  return node({ kind: "predicate", name }, [a, b], broadcastShapes(name, [a.shape, b.shape]), "bool");
}

export function power(x: Tensor, exponent: number): Tensor {
  expectType("pow", "float32", x);
  return exponent === 1 ? x : node({ kind: "power", exponent }, [x], x.shape);
}

export function where(condition: Tensor, whenTrue: Operand, whenFalse: Operand): Tensor {
  expectType("where", "bool", condition);
  const [a, b] = pair("where", whenTrue, whenFalse);
  if (a.dtype === "bool") return condition.and(a).or(condition.not().and(b));
  const shape = broadcastShapes("where", [condition.shape, a.shape, b.shape]);
  return node({ kind: "where" }, [condition, a, b], shape, a.dtype);
}

export function cast(x: Tensor, dtype: DType): Tensor {
  return x.dtype === dtype ? x : node({ kind: "cast" }, [x], x.shape, dtype);
}

/** The same values, through which no gradient flows. */
export function stopGradient(x: Tensor): Tensor {
  return node({ kind: "stopGradient" }, [x], x.shape);
}
