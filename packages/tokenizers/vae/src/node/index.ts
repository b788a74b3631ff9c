export { VaePreset, vaePresets } from "./presets.js";
export { vaeRecipe } from "./recipe.js";
export { trainVae } from "./train.js";
