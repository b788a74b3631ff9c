export { type EvaluateOptions, evaluateTextToVideo, type TextToVideoScores } from "./evaluate.js";
export { TextToVideoPreset } from "./presets.js";
export { openSentenceEncoder, type Reworded, reword, type SentenceEncoder } from "./reword.js";
export { type TextToVideoTrainOptions, trainTextToVideo } from "./train.js";
