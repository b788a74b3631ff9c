export { VqVaeConfig, type VqVaeSettings } from "./config.js";
export { detectVqVae } from "./import.js";
export { type VqVaeLoss, vqVaeLoss } from "./loss.js";
export { VqVae } from "./vqvae.js";
