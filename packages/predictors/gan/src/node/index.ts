export { type EvaluateOptions, evaluateGan, type GanScores, type Match, nearestInTraining } from "./evaluate.js";
export { type GanBatch, ganObjectives, type Players } from "./loss.js";
export { GanPreset } from "./presets.js";
export { trainGan } from "./train.js";
