export { type OnnxModel, openOnnxModel, runtimeVersion } from "./platform/onnx-model.js";
