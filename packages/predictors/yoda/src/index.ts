export { YodaConfig, type YodaSettings } from "./config.js";
export type { Script } from "./controls.js";
export { detectYoda, yodaPreset } from "./import.js";
export { type YodaBatch, yodaLoss } from "./loss.js";
export type { Move } from "./moves.js";
export { Yoda, type YodaRolloutOptions } from "./yoda.js";
