export { MusicConfig, type MusicSettings } from "./config.js";
export { detectTechnoGen } from "./import.js";
export { type GenerateOptions, Music } from "./music.js";
