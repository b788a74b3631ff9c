export { QuantizerConfig, type QuantizerSettings } from "./config.js";
export { createQuantizer } from "./create.js";
export type { Quantized, Quantizer, QuantizerSpec, Statistics } from "./quantizer.js";
export { countCodes, usageOf } from "./usage.js";
