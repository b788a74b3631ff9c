import { formatShape, resolveAxis, ShapeError, sameShape } from "../graph/shape.js";
import { expectType, node, type Tensor } from "../graph/tensor.js";
import { arange } from "./create.js";

export function take(x: Tensor, indices: Tensor, along: number): Tensor {
  expectType("take", "int32", indices);
  const axis = resolveAxis(along, x.shape);
  return node({ kind: "take", axis }, [x, indices], x.shape.toSpliced(axis, 1, ...indices.shape));
}

/** The reverse of `take`: adds each slice of `values` to the place that its index names, along an axis of `length`. */
export function scatterAdd(values: Tensor, indices: Tensor, length: number, along = 0): Tensor {
  expectType("scatterAdd", "int32", indices);
  const axis = resolveAxis(along, indices.rank === 0 ? [...values.shape, 1] : values.shape);
  if (!sameShape(values.shape.slice(axis, axis + indices.rank), indices.shape)) {
    const [expected, actual] = [indices.shape, values.shape].map(formatShape);
    throw new ShapeError(`scatterAdd: values ${actual} must have the indices' shape ${expected} at axis ${axis}`);
  }
  return node({ kind: "scatter", axis }, [values, indices], values.shape.toSpliced(axis, indices.rank, length));
}

function expectSameBeside(operation: string, axis: number, a: Tensor, b: Tensor): void {
  if (a.rank === b.rank && sameShape(a.shape.with(axis, 0), b.shape.with(axis, 0))) return;
  throw new ShapeError(
    `${operation}: ${formatShape(a.shape)} and ${formatShape(b.shape)} may differ only in axis ${axis}`,
  );
}

export function takeAlong(x: Tensor, indices: Tensor, along: number): Tensor {
  expectType("takeAlong", "int32", indices);
  const axis = resolveAxis(along, x.shape);
  expectSameBeside("takeAlong", axis, x, indices);
  return node({ kind: "takeAlong", axis }, [x, indices], indices.shape);
}

export function scatterAlong(values: Tensor, indices: Tensor, length: number, axis: number): Tensor {
  return node({ kind: "scatterAlong", axis }, [values, indices], values.shape.with(axis, length));
}

export function overwrite(x: Tensor, along: number, start: Tensor, part: Tensor): Tensor {
  const axis = resolveAxis(along, x.shape);
  expectType("overwrite", "int32", start);
  expectType("overwrite", x.dtype, part);
  expectSameBeside("overwrite", axis, x, part);
  if (part.shape[axis] > x.shape[axis]) {
    throw new ShapeError(`overwrite: ${formatShape(part.shape)} does not fit into ${formatShape(x.shape)}`);
  }
  return node({ kind: "overwrite", axis }, [x, part, start.reshape([])], x.shape);
}

/** The `length` indices of an axis from `start`, an int32 scalar, on. */
export function sliceAt(x: Tensor, axis: number, start: Tensor, length: number): Tensor {
  return x.take(arange(length).add(start), axis);
}

/** indices [...] -> float32 [..., count] */
export function oneHot(indices: Tensor, count: number): Tensor {
  return indices
    .reshape([...indices.shape, 1])
    .eq(arange(count))
    .cast("float32");
}
