// What works on frames in memory, and so runs in browsers too.

export { cropFrame, fitFrame, frameGrid } from "./frame.js";
export { resizeFrame } from "./resample.js";
export { formatSize, sameSize } from "./size.js";
export { clipsToTensor, tensorToClips } from "./tensors.js";
export type { Box, Frame, Size } from "./types.js";
