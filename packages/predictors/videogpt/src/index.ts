export { VideoGptConfig, type VideoGptSettings } from "./config.js";
export type { VideoGptParts } from "./domain.js";
export { detectVideoGpt } from "./import.js";
export { type CodeBatch, videoGptLoss } from "./loss.js";
export { VideoGpt } from "./model.js";
export type { VideoGptRolloutOptions } from "./rollout.js";
export type { SampleOptions } from "./sample.js";
