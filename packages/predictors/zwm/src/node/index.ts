export { type ExtractOptions, extractTapVid } from "./benchmarks/tapvid.js";
export * as onFiles from "./commands/index.js";
export { type EvaluateOptions, evaluateZwm, type GradeOptions, gradeResults } from "./evaluate.js";
export { ZwmPreset } from "./presets.js";
export { trainZwm } from "./train.js";
