import type { OpFields } from "../../graph/op.js";
import type { Shape } from "../../graph/shape.js";
import { node, type Tensor } from "../../graph/tensor.js";

/** The domain of ONNX Runtime's own operators. */
export const RUNTIME_DOMAIN = "com.microsoft";

export function native(fields: OpFields["native"], inputs: readonly Tensor[], shape: Shape = inputs[0].shape): Tensor {
  return node({ kind: "native", ...fields }, inputs, shape, "float32");
}
