export { parseVqGanPreset, type VqGanPreset, vqGanPresets } from "./presets.js";
export { vqGanRecipe } from "./recipe.js";
export { trainVqGan } from "./train.js";
