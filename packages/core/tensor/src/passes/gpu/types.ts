import type { DType } from "../../graph/shape.js";
import { Tensor } from "../../graph/tensor.js";

/** Computes `y` in another type than its first input's, for an operator that a device has only in that one. */
export function through(dtype: DType, y: Tensor): Tensor {
  const own = y.inputs[0].dtype;
  const inputs = y.inputs.map((x) => (x.dtype === own ? x.cast(dtype) : x));
  const givesIndices = ["argmax", "topIndices", "predicate"].includes(y.op.kind);
  return new Tensor(y.op, inputs, y.shape, givesIndices ? y.dtype : dtype).cast(y.dtype);
}
