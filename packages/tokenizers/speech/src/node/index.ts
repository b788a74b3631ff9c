export { type EvaluateOptions, evaluateSpeech, type SpeechEvaluation } from "./evaluate.js";
export { type ExperimentOptions, runExperiments } from "./experiments.js";
export { decodeFile, encodeFile, type FileOptions, reconstructFile } from "./files.js";
export { importWithSettings } from "./original.js";
export { SpeechPreset } from "./presets.js";
export { readSpeechPreset, type SpeechTrainOptions, trainSpeech } from "./train.js";
