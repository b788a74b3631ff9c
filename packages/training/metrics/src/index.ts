export { bestAssignment } from "./assignment.js";
export { type Agreement, clusterAgreement } from "./clusters.js";
export { frechetDistance, type Samples } from "./frechet.js";
export { openPerceptual, type PerceptualDistance } from "./perceptual.js";
export { psnr, type SsimOptions, ssim } from "./pixels.js";
