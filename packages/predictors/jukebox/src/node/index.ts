export { evaluateJukebox, type JukeboxScores } from "./evaluate.js";
export { alignFile, decodeFile, encodeFile, reconstructFile, sampleFiles } from "./files.js";
export { JukeboxPreset } from "./presets.js";
export { trainJukebox } from "./train.js";
