export { RiverConfig, type RiverSettings } from "./config.js";
export { detectRiver } from "./import.js";
export { type RiverBatch, riverLoss } from "./loss.js";
export type { RiverRolloutOptions } from "./model.js";
export type { RefinerSettings } from "./refiner/network.js";
export { detectRefiner, Refiner } from "./refiner/refiner.js";
export { River } from "./river.js";
