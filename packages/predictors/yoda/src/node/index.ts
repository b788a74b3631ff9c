export { evaluateYoda, type YodaScoreOptions, type YodaScores } from "./evaluate.js";
export { trainYoda, YodaPreset, yodaRecipe } from "./train.js";
