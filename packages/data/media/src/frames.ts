// What works on frames in memory, and so runs in browsers too.

export { drawArrow } from "./arrow.js";
export { cropFrame, fitFrame, frameGrid } from "./frame.js";
export { type Layout, layOut, toModelPoint } from "./layout.js";
export { resizeFrame } from "./resample.js";
export { formatSize, sameSize } from "./size.js";
export { clipsToTensor, tensorToClips } from "./tensors.js";
export type { Box, Frame, Point, Size } from "./types.js";
