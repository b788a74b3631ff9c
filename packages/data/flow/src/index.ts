export { type EstimatorOptions, openFlowEstimator } from "./estimator.js";
export { readFlow, writeFlow } from "./files.js";
export { estimateFlow } from "./inverse-search.js";
export { flowPicture } from "./picture.js";
export { resizeFlow, stillFlow } from "./plane.js";
export type { Flow, FlowEstimator } from "./types.js";
