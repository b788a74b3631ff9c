import { type Axes, formatShape, resolveAxes, resolveAxis, type Shape, ShapeError, sizeOf } from "../graph/shape.js";
import { expectType, node, type Tensor } from "../graph/tensor.js";

export interface Reduction {
  /** Keep the reduced axes, with length 1. */
  readonly keepDims?: boolean;
}

export const reducedShape = (shape: Shape, axes: Shape): Shape => shape.map((n, axis) => (axes.includes(axis) ? 1 : n));

export function reduce(kind: "sum" | "max", x: Tensor, over?: Axes, { keepDims }: Reduction = {}): Tensor {
  if (x.dtype === "bool") throw new ShapeError(`${kind}: booleans have no arithmetic; use cast("float32")`);
  const axes = resolveAxes(over, x.shape);
  if (axes.length === 0) return x;
  const reduced = node({ kind, axes }, [x], reducedShape(x.shape, axes));
  return keepDims ? reduced : reduced.reshape(x.shape.filter((_, axis) => !axes.includes(axis)));
}

export function mean(x: Tensor, over?: Axes, options?: Reduction): Tensor {
  expectType("mean", "float32", x);
  const count = sizeOf(resolveAxes(over, x.shape).map((axis) => x.shape[axis]));
  return x.sum(over, options).mul(1 / count);
}

export function argmax(x: Tensor, along: number): Tensor {
  const axis = resolveAxis(along, x.shape);
  return node({ kind: "argmax", axis }, [x], x.shape.with(axis, 1), "int32").reshape(x.shape.toSpliced(axis, 1));
}

/** The `count` largest values of the last axis, largest first, and where they are. */
export function topK(x: Tensor, count: number): { values: Tensor; indices: Tensor } {
  if (!(count >= 1 && count <= x.shape[resolveAxis(-1, x.shape)])) {
    throw new ShapeError(`topK: cannot take ${count} from the last axis of ${formatShape(x.shape)}`);
  }
  const indices = node({ kind: "topIndices" }, [x], x.shape.with(-1, count), "int32");
  return { values: x.takeAlong(indices, -1), indices };
}

export function cumsum(x: Tensor, axis: number, reverse: boolean): Tensor {
  return node({ kind: "cumsum", axis: resolveAxis(axis, x.shape), reverse }, [x], x.shape);
}
