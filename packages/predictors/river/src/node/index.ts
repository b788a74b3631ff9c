export { evaluateRiver, type RiverScoreOptions, type RiverScores } from "./evaluate.js";
export { RefinerPreset, trainRefiner } from "./refiner.js";
export { RiverPreset, riverRecipe, trainRiver } from "./train.js";
