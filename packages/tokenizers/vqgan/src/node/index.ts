export { parseVqGanPreset, type VqGanPreset } from "./presets.js";
export { vqGanRecipe } from "./recipe.js";
export { trainVqGan } from "./train.js";
