export { VaeConfig, type VaeSettings } from "./config.js";
export { denoise } from "./denoise.js";
export { addAttribute, attributeDirection, morph } from "./edit.js";
export { type VaeLoss, vaeLoss } from "./loss.js";
export { type SampleOptions, sampleImages } from "./sample.js";
export { type LabelledImages, type LatentSpace, latentSpace } from "./space.js";
export { Vae } from "./vae.js";
