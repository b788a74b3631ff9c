export { type AttendOptions, attend, KeyValueCache } from "./attention.js";
export { Backdrop } from "./backdrop.js";
export {
  Conv1d,
  Conv2d,
  Conv3d,
  type ConvLayerOptions,
  ConvTranspose1d,
  ConvTranspose2d,
  ConvTranspose3d,
} from "./conv.js";
export { type DrawOptions, drawCode } from "./draw.js";
export { perFrame } from "./frames.js";
export { constantInit, type Init, normalInit, parameter, uniformInit, type WeightOptions, zeros } from "./init.js";
export { interpolation } from "./interpolation.js";
export { Embedding, Linear } from "./linear.js";
export { crossEntropy, mse } from "./losses.js";
export { dropout, type Mode, training, within } from "./mode.js";
export { MultiheadAttention } from "./multihead.js";
export { BatchNorm, GroupNorm, LayerNorm, normalizeRms, RmsNorm } from "./norm.js";
export { averagePool, maxPool, type PoolOptions, upsample } from "./resample.js";
export { Rotation } from "./rotary.js";
export { resizeBilinear, sampleBilinear } from "./sample.js";
