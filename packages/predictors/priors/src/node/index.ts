export { Baselines } from "./baselines.js";
export { clutter } from "./clutter.js";
export { type CodeFile, readCodes } from "./codes.js";
export { type EvaluateOptions, evaluatePrior, type PriorScores } from "./evaluate.js";
export { type PriorRecipeOptions, priorRecipe } from "./recipe.js";
export { openCodeData, type PriorTrainOptions, preparationBudget, RunSettings, trainPrior } from "./train.js";
