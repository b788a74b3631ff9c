export { type DataOptions, DataSettings, openTokenizerData, withPreprocessing } from "./data.js";
export { type EvaluateOptions, evaluateTokenizer, type TokenizerScores } from "./evaluate.js";
export { decodeFile } from "./files.js";
export { reconstructionRecipe } from "./recipe.js";
export { openTrainingData, preparationSeconds, type TokenizerTrainOptions, withStillsFallback } from "./training.js";
