export { type EvaluateOptions, evaluateMusic, type MusicScores } from "./evaluate.js";
export {
  decodeFile,
  encodeFile,
  type FileOptions,
  holdsCodes,
  readAt,
  reconstructFile,
  requireCodesPath,
  requireCodesSource,
  sampleFile,
  writeTo,
} from "./files.js";
export { MusicPreset } from "./presets.js";
export { copyWeights, openAudible, readPlan, type SoundTrainOptions } from "./run.js";
export { frequencyBits, requireSignal, stretchesOf } from "./scores.js";
export { trainMusic } from "./train.js";
