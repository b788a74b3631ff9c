export { VaeConfig, type VaeSettings } from "./config.js";
export { addAttribute, attributeDirection, denoise, morph } from "./edit.js";
export { addNoise, type VaeLoss, vaeLoss } from "./loss.js";
export { type SampleOptions, sampleImages } from "./sample.js";
export { type LabelledImages, type LatentSpace, latentSpace } from "./space.js";
export { Vae } from "./vae.js";
