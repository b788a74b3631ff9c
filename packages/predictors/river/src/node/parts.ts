// What YODA's training, and the table of models, build on.
export type { FlowDigest } from "./batches.js";
export { framesAfter, previewFrames, previewOpenings, samplingProtocol } from "./clips.js";
export { readPlaces } from "./places.js";
export { type FlowRecipeOptions, flowRecipe } from "./recipe.js";
export { FlowRun, openLatentData, trainFlowModel } from "./run.js";
