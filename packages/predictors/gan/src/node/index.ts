export {
  type EvaluateOptions,
  evaluateGan,
  type GanScores,
  type Match,
  nearestInTraining,
  type SearchOptions,
} from "./evaluate.js";
export { type GanBatch, ganObjectives, type Players } from "./loss.js";
export { GanPreset } from "./presets.js";
export { trainGan } from "./train.js";
