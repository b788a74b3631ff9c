export { drawFrame, toImageData } from "./canvas.js";
export type { Control } from "./controls.js";
export type { Direction, Job, ModelInfo, Piece } from "./engine/jobs.js";
export { follow } from "./engine/remote.js";
export { type Model, type OpenOptions, openModel } from "./model.js";
export { Player, type PlayerOptions, type ResetOptions } from "./player.js";
