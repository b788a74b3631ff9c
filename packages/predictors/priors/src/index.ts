export { byCodebook, CodeEmbedding, LaterCodebook } from "./codebooks.js";
export { type Domain, domainOf, type PriorParts, periodOf, requireFootage } from "./domain.js";
export { type LoadOptions, savedParts, savePrior } from "./folder.js";
export {
  type DrawRequest,
  DrawSettings,
  drawSettings,
  labelsFor,
  repeated,
  requireFrameCount,
  requirePrefix,
  requireVideo,
} from "./options.js";
export type { CodeBatch, Prior } from "./prior.js";
