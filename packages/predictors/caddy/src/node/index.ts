export { type ActionRow, labelFrames, readActions, writeActions } from "./actions-file.js";
export { type CompareOptions, type Comparison, compareRebuilt, openRebuilt } from "./eval/compare.js";
export { type EvaluateOptions, evaluateCaddy } from "./eval/evaluate.js";
export { readEvaluationConfig } from "./eval/original.js";
export { type RebuildDatasetOptions, rebuildDataset } from "./eval/rebuild.js";
export { type PreparedFootage, type PrepareOptions, prepareFootage } from "./prepare/prepare.js";
export { CaddyPreset, readCaddyPreset } from "./presets.js";
export { playInTerminal, type SavedGame, type TerminalOptions } from "./terminal.js";
export { type CaddyTrainOptions, type CaddyTrainResult, trainCaddy } from "./train.js";
