export { PixelCnnConfig, type PixelCnnSettings } from "./config.js";
export { detectPixelCnn } from "./import.js";
export { pixelCnnLoss } from "./loss.js";
export { PixelCnn } from "./pixelcnn.js";
export type { PixelCnnRolloutOptions, SampleOptions } from "./sample.js";
