export { type DenoisingScores, evaluateDenoising } from "./denoising.js";
export { VaePreset } from "./presets.js";
export { vaeRecipe } from "./recipe.js";
export { trainVae } from "./train.js";
