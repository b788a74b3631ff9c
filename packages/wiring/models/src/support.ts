// For the verbs that only one model has.
export { likeTraining, withCentreCut } from "./footage.js";
export { locateModel } from "./locate.js";
export { writeClips, writePictures } from "./outputs.js";
export { untrainedPredictor } from "./presets.js";
