export { type DeviceOptions, openDevice, useDevice, verifyExecutor } from "./platform/devices.js";
export { type OnnxModel, openOnnxModel, runtimeVersion } from "./platform/onnx-model.js";
