export { type ArrowActions, arrowActions } from "./arrows.js";
export { Caddy, type CaddyRolloutOptions, type Game, type InferredActions } from "./caddy.js";
export { CaddyConfig, type CaddySettings } from "./config.js";
export type { Control } from "./controls.js";
export type { ActionMotion } from "./extras.js";
export { detectCaddy } from "./import.js";
