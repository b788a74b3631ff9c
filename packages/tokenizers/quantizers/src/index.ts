export { type CodecScores, VectorCodec } from "./codec/codec.js";
export { type Complexity, complexity } from "./complexity.js";
export { QuantizerConfig, type QuantizerSettings } from "./config.js";
export { createQuantizer } from "./create.js";
export { idleSettings } from "./idle.js";
export type { Quantized, Quantizer, QuantizerSpec, Statistics } from "./quantizer.js";
export { QuantizedNetwork, QuantizedTokenizer } from "./tokenizer.js";
export { countCodes, usageOf } from "./usage.js";
