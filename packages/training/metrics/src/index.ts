export { psnr, type SsimOptions, ssim } from "./pixels.js";
