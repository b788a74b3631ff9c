export { GanConfig, type GanSettings } from "./config.js";
export { Gan } from "./model.js";
export { type InterpolateOptions, interpolate, type SampleOptions, sampleImages } from "./sample.js";
