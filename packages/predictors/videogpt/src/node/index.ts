export { findPublished, PUBLISHED_MODELS } from "./published.js";
export { videoGptRecipe } from "./recipe.js";
export { trainVideoGpt, VideoGptPreset } from "./train.js";
