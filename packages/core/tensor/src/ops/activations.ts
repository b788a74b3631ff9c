import { type Axes, resolveAxes } from "../graph/shape.js";
import { expectType, node, type Tensor } from "../graph/tensor.js";
import { unary } from "./elementwise.js";
import { moveAxis } from "./layout.js";
import { reducedShape } from "./reduce.js";

export const relu = (x: Tensor): Tensor => unary("relu", x);
export const tanh = (x: Tensor): Tensor => unary("tanh", x);
export const sigmoid = (x: Tensor): Tensor => unary("sigmoid", x);
export const softplus = (x: Tensor): Tensor => unary("softplus", x);

export function leakyRelu(x: Tensor, slope: number): Tensor {
  return x.mul(
    unary("step", x)
      .mul(1 - slope)
      .add(slope),
  );
}

/** x·Φ(x), with the exact normal distribution. */
export function gelu(x: Tensor): Tensor {
  expectType("gelu", "float32", x);
  return node({ kind: "gelu" }, [x], x.shape);
}

/** x·sigmoid(slope·x). A slope of 1.702 approximates `gelu`. */
export function silu(x: Tensor, slope = 1): Tensor {
  expectType("silu", "float32", x);
  return node({ kind: "swish", slope }, [x], x.shape);
}

function overLastAxis(kind: "softmax" | "logSoftmax", x: Tensor, axis: number): Tensor {
  expectType(kind, "float32", x);
  const moved = moveAxis(x, axis, -1);
  return moveAxis(node({ kind }, [moved], moved.shape), -1, axis);
}

export const softmax = (x: Tensor, axis = -1): Tensor => overLastAxis("softmax", x, axis);
export const logSoftmax = (x: Tensor, axis = -1): Tensor => overLastAxis("logSoftmax", x, axis);

/** (x − mean)/√(variance + epsilon) over `axes`, with the biased variance. Every norm layer is built on it. */
export function normalize(x: Tensor, axes: Axes, epsilon: number): Tensor {
  expectType("normalize", "float32", x);
  return node({ kind: "normalize", axes: resolveAxes(axes, x.shape), epsilon }, [x], x.shape);
}

/** 1/√(variance + epsilon), keeping the axes. Beside `normalize` of the same arguments it costs nothing. */
export function inverseDeviation(x: Tensor, over: Axes, epsilon: number): Tensor {
  expectType("inverseDeviation", "float32", x);
  const axes = resolveAxes(over, x.shape);
  return node({ kind: "inverseDeviation", axes, epsilon }, [x], reducedShape(x.shape, axes));
}
