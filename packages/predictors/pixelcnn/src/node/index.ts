export { pixelCnnRecipe } from "./recipe.js";
export { PixelCnnPreset, pixelCnnWindow, trainPixelCnn } from "./train.js";
