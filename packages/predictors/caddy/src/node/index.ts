export { CaddyPreset, readCaddyPreset } from "./presets.js";
export { type CaddyTrainOptions, type CaddyTrainResult, trainCaddy } from "./train.js";
