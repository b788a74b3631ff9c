export { VideoGptConfig, type VideoGptSettings } from "./config.js";
export { detectVideoGpt } from "./import.js";
export { videoGptLoss } from "./loss.js";
export { VideoGpt } from "./model.js";
export type { VideoGptRolloutOptions } from "./rollout.js";
export type { SampleOptions } from "./sample.js";
