export type Shape = readonly number[];
export type DType = "float32" | "int32" | "bool";
/** Row-major values. Booleans are bytes. */
export type TensorData = Float32Array | Int32Array | Uint8Array;

/** Tensors that do not fit an operation. Thrown while tracing, so the stack shows the caller's line. */
export class ShapeError extends Error {
  override name = "ShapeError";
}

export const sizeOf = (shape: Shape): number => shape.reduce((size, length) => size * length, 1);
export const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
export const formatShape = (shape: Shape): string => `[${shape.join(", ")}]`;
export const sameShape = (a: Shape, b: Shape): boolean => a.length === b.length && a.every((n, i) => n === b[i]);
export const inverseOrder = (order: Shape): number[] => order.map((_, axis) => order.indexOf(axis));

export function dtypeOf(data: TensorData): DType {
  if (data instanceof Float32Array) return "float32";
  return data instanceof Int32Array ? "int32" : "bool";
}

export function allocate(dtype: DType, size: number): TensorData {
  return new { float32: Float32Array, int32: Int32Array, bool: Uint8Array }[dtype](size);
}

export function checkShape(shape: Shape): Shape {
  if (shape.every((length) => Number.isInteger(length) && length >= 0)) return shape;
  throw new ShapeError(`${formatShape(shape)} is not a shape: lengths are whole numbers`);
}

/** An axis counted from the front; negative ones count from the back. */
export function resolveAxis(axis: number, shape: Shape): number {
  if (Number.isInteger(axis) && axis >= -shape.length && axis < shape.length) {
    return (axis + shape.length) % shape.length;
  }
  throw new ShapeError(`a tensor of shape ${formatShape(shape)} has no axis ${axis}`);
}

export type Axes = number | readonly number[];

/** Sorted and distinct; every axis when none is named. */
export function resolveAxes(axes: Axes | undefined, shape: Shape): number[] {
  const named = axes === undefined ? range(shape.length) : [axes].flat();
  return [...new Set(named.map((axis) => resolveAxis(axis, shape)))].sort((a, b) => a - b);
}

/** `shape` with leading ones, up to `rank` axes. */
export const padShape = (shape: Shape, rank: number): number[] => [...range(rank - shape.length).fill(1), ...shape];

export function broadcastShapes(operation: string, shapes: readonly Shape[]): number[] {
  const rank = Math.max(...shapes.map((shape) => shape.length));
  const padded = shapes.map((shape) => padShape(shape, rank));
  return range(rank).map((axis) => {
    const lengths = new Set(padded.map((shape) => shape[axis]).filter((length) => length !== 1));
    if (lengths.size > 1) {
      throw new ShapeError(`${operation}: shapes ${shapes.map(formatShape).join(" and ")} do not broadcast`);
    }
    return [...lengths][0] ?? 1;
  });
}
