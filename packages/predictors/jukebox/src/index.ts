export type { Alignment } from "./align.js";
export { JukeboxConfig, type JukeboxSettings, LEVELS, type Level } from "./config.js";
export { detectJukebox } from "./import.js";
export { importPrior, Jukebox } from "./jukebox.js";
export type { SampleOptions } from "./sample.js";
export type { Prompt, Song } from "./song.js";
export { JukeboxVqVae } from "./vqvae.js";
