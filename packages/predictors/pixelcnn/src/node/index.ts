export { pixelCnnRecipe } from "./recipe.js";
export { PixelCnnPreset, pixelCnnPresets, pixelCnnWindow, trainPixelCnn } from "./train.js";
