export { type CodeFile, readCodes } from "./codes.js";
export { type EvaluateOptions, evaluateVideoGpt, type VideoGptScores } from "./evaluate.js";
export { VIDEOGPT_PRESETS, VideoGptPreset, videoGptPresets } from "./presets.js";
export { findPublished, PUBLISHED_MODELS, type PublishedModel } from "./published.js";
export { type VideoGptRecipeOptions, videoGptRecipe } from "./recipe.js";
export { openCodeData, readVideoGptPreset, trainVideoGpt, type VideoGptTrainOptions } from "./train.js";
