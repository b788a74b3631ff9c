export { VqVaePreset, vqVaePresets } from "./presets.js";
export { vqVaeRecipe } from "./recipe.js";
export { trainVqVae } from "./train.js";
