import {
  allocate,
  checkShape,
  type DType,
  dtypeOf,
  formatShape,
  range,
  type Shape,
  ShapeError,
  sizeOf,
  type TensorData,
} from "../graph/shape.js";
import { Tensor } from "../graph/tensor.js";

/** Wraps values without copying them. A plain array becomes float32, and a Uint8Array holds booleans. */
export function tensor(values: TensorData | readonly number[], shape: Shape = [values.length]): Tensor {
  const data = ArrayBuffer.isView(values) ? values : Float32Array.from(values);
  if (data.length !== sizeOf(checkShape(shape))) {
    throw new ShapeError(`tensor: shape ${formatShape(shape)} needs ${sizeOf(shape)} values, got ${data.length}`);
  }
  return new Tensor({ kind: "constant", data }, [], shape, dtypeOf(data));
}

export function scalar(value: number, dtype: DType = "float32"): Tensor {
  if (dtype !== "float32" && !Number.isInteger(value)) {
    throw new ShapeError(`${value} is not an ${dtype} value; cast the other operand to float32`);
  }
  return tensor(allocate(dtype, 1).fill(value), []);
}

export function full(shape: Shape, value: number, dtype: DType = "float32"): Tensor {
  return scalar(value, dtype).broadcastTo(checkShape(shape));
}

/** The int32 values 0 … count − 1. */
export function arange(count: number): Tensor {
  return indices(range(count));
}

export function indices(values: readonly number[], shape?: Shape): Tensor {
  return tensor(Int32Array.from(values), shape);
}

/** The value of a constant that has only one. */
export function scalarValue(x: Tensor): number | undefined {
  return x.op.kind === "constant" && x.size === 1 ? x.op.data[0] : undefined;
}
