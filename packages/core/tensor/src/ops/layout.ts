import {
  broadcastShapes,
  checkShape,
  formatShape,
  range,
  resolveAxis,
  type Shape,
  ShapeError,
  sameShape,
  sizeOf,
} from "../graph/shape.js";
import { expectType, node, type Tensor } from "../graph/tensor.js";
import { indices } from "./create.js";

export function reshape(x: Tensor, lengths: Shape): Tensor {
  const free = lengths.indexOf(-1);
  const shape = free < 0 ? lengths : lengths.with(free, x.size / sizeOf(lengths.with(free, 1)));
  if (sizeOf(shape) !== x.size || !shape.every((length) => Number.isInteger(length) && length >= 0)) {
    throw new ShapeError(`reshape: ${formatShape(x.shape)} does not fit ${formatShape(lengths)}`);
  }
  return node({ kind: "reshape" }, [x], shape);
}

export function transpose(x: Tensor, axes: Shape): Tensor {
  const order = axes.map((axis) => resolveAxis(axis, x.shape));
  if (new Set(order).size !== x.rank || order.length !== x.rank) {
    throw new ShapeError(`transpose: ${formatShape(axes)} must name each axis of ${formatShape(x.shape)} once`);
  }
  const shape = order.map((axis) => x.shape[axis]);
  return node({ kind: "transpose", order }, [x], shape);
}

/** Moves one axis to another place, keeping the order of the others. */
export function moveAxis(x: Tensor, from: number, to: number): Tensor {
  const [source, target] = [from, to].map((axis) => resolveAxis(axis, x.shape));
  return source === target ? x : transpose(x, range(x.rank).toSpliced(source, 1).toSpliced(target, 0, source));
}

export function broadcastTo(x: Tensor, shape: Shape): Tensor {
  if (!sameShape(broadcastShapes("broadcastTo", [x.shape, checkShape(shape)]), shape)) {
    throw new ShapeError(`broadcastTo: ${formatShape(x.shape)} is larger than ${formatShape(shape)}`);
  }
  return node({ kind: "broadcast" }, [x], shape);
}

export function slice(x: Tensor, along: number, from: number, to?: number): Tensor {
  const axis = resolveAxis(along, x.shape);
  const length = x.shape[axis];
  const [start, end] = [from, to ?? length].map((index) => (index < 0 ? index + length : index));
  if (!(start >= 0 && start <= end && end <= length && Number.isInteger(start) && Number.isInteger(end))) {
    throw new ShapeError(`slice: ${from} to ${to ?? length} is outside axis ${axis} of ${formatShape(x.shape)}`);
  }
  return node({ kind: "slice", axis, start }, [x], x.shape.with(axis, end - start));
}

export function split(x: Tensor, parts: number | Shape, axis: number): Tensor[] {
  const length = x.shape[resolveAxis(axis, x.shape)];
  const lengths = typeof parts === "number" ? range(parts).fill(Math.floor(length / parts)) : parts;
  if (lengths.reduce((sum, part) => sum + part, 0) !== length) {
    throw new ShapeError(`split: axis ${axis} of ${formatShape(x.shape)} does not divide into ${parts}`);
  }
  let end = 0;
  return lengths.map((part) => {
    end += part;
    return slice(x, axis, end - part, end);
  });
}

export function pad(x: Tensor, along: number, before: number, after: number): Tensor {
  const axis = resolveAxis(along, x.shape);
  checkShape([before, after]);
  return node({ kind: "pad", axis, before }, [x], x.shape.with(axis, before + x.shape[axis] + after));
}

/** Indices `start` to `start + length` − 1 of an axis, with zeros where they lie outside it. */
export function window(x: Tensor, axis: number, start: number, length: number): Tensor {
  const from = Math.min(Math.max(start, 0), x.shape[axis]);
  const to = Math.max(Math.min(start + length, x.shape[axis]), from);
  const before = Math.min(Math.max(-start, 0), length);
  return x.slice(axis, from, to).pad(axis, before, length - before - (to - from));
}

export function flip(x: Tensor, axis: number): Tensor {
  return x.take(indices(range(x.shape[resolveAxis(axis, x.shape)]).reverse()), axis);
}

export function concat(parts: readonly Tensor[], along = 0): Tensor {
  if (parts.length === 0) throw new ShapeError("concat: expected at least one tensor");
  const [first] = parts;
  const axis = resolveAxis(along, first.shape);
  expectType("concat", first.dtype, ...parts);
  if (
    parts.some((part) => part.rank !== first.rank || !sameShape(part.shape.with(axis, 0), first.shape.with(axis, 0)))
  ) {
    const shapes = parts.map((part) => formatShape(part.shape)).join(", ");
    throw new ShapeError(`concat: ${shapes} must differ only in axis ${axis}`);
  }
  const length = parts.reduce((sum, part) => sum + part.shape[axis], 0);
  return node({ kind: "concat", axis }, parts, first.shape.with(axis, length));
}

/** Joins tensors of one shape along a new axis. */
export function stack(parts: readonly Tensor[], axis = 0): Tensor {
  const widened = parts.map((x) => x.reshape(x.shape.toSpliced(resolveAxis(axis, [...x.shape, 1]), 0, 1)));
  return concat(widened, axis);
}
