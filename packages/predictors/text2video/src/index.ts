export { TextToVideoConfig, type TextToVideoSettings } from "./config.js";
export { type GenerateOptions, TextToVideo } from "./model.js";
