// What YODA, and the table of models, build on.
export { spanOf } from "./config.js";
export { savedParts, saveFlowModel } from "./folder.js";
export type { Generation, SamplingOptions, Steer } from "./generation.js";
export { countIn, holdsRegressor, type ImportOptions, importRegressor, shapeIn } from "./import.js";
export { pickFrames, still } from "./latents.js";
export { conditionsOf, flowLoss } from "./loss.js";
export { FlowModel, type FlowParts } from "./model.js";
export { Positions } from "./network/positions.js";
export type { Conditions } from "./network/regressor.js";
export { Projection } from "./network/transformer.js";
export { isOriginalFile, placeOf, riverPreset, sharedPreset } from "./original.js";
