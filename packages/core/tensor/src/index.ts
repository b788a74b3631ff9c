export { gradients } from "./gradients/backward.js";
export { valueAndGrad } from "./gradients/value-and-grad.js";
export { type DType, type Shape, ShapeError, type TensorData } from "./graph/shape.js";
export { Tensor } from "./graph/tensor.js";
export { commitIf, scope } from "./graph/trace.js";
export { freeze, Parameter, parametersOf, Variable, variablesOf } from "./graph/variable.js";
export { Key, type Random, randomKey } from "./key.js";
export { exportOnnx, type OnnxExport } from "./onnx/export.js";
export {
  gelu,
  inverseDeviation,
  leakyRelu,
  logSoftmax,
  normalize,
  relu,
  sigmoid,
  silu,
  softmax,
  softplus,
  tanh,
} from "./ops/activations.js";
export { type AttentionOptions, attention, type BlockLayout } from "./ops/attention.js";
export { type ConvOptions, conv, convTranspose, type PerAxis } from "./ops/convolution.js";
export { arange, full, scalar, tensor } from "./ops/create.js";
export { stopGradient, where } from "./ops/elementwise.js";
export { oneHot, scatterAdd } from "./ops/indexing.js";
export { concat, moveAxis, stack } from "./ops/layout.js";
export { linear } from "./ops/matmul.js";
export { choose, dropoutFactor, normal, uniform } from "./ops/random.js";
export { topK } from "./ops/reduce.js";
export type { Precision } from "./passes/pipeline.js";
export { type Compiled, type CompileOptions, compile } from "./runtime/compile.js";
export type { Executor, Program } from "./runtime/executor.js";
export { type Profile, profile } from "./runtime/profile.js";
export { configureRuntime, type Device, runtimeSettings } from "./runtime/settings.js";
export { compileInStages, sumOverRanks } from "./runtime/stages.js";
