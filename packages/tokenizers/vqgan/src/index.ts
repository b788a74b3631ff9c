export { VqGanConfig, type VqGanSettings } from "./config.js";
export { detectVqGan } from "./import.js";
export { type Judges, type VqGanLoss, vqGanLoss } from "./loss.js";
export { type ImportOptions, VqGan } from "./vqgan.js";
