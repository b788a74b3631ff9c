// What the commands do with files: read frames, run a prompt, and write the result.

export type { LoadModel } from "./input.js";
export { activationFiles, attentionFile } from "./inside.js";
export { depthFiles, flowFiles, segmentFile, trackFiles } from "./points.js";
export { factualFiles, hypotheticalFile, physicsFile } from "./predictions.js";
