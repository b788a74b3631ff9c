// For the verbs that only one model has.
export { likeTraining, openSources } from "./footage.js";
export { locateModel } from "./locate.js";
export { numberedPath, writeClips } from "./outputs.js";
export { untrainedPredictor } from "./presets.js";
export { readOpenings } from "./sample.js";
