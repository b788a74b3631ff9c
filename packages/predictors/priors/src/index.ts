export { byCodebook, CodeEmbedding, LaterCodebook } from "./codebooks.js";
export { type Domain, domainOf, Preprocessing, type PriorParts, periodOf, requireFootage, sizeFor } from "./domain.js";
export { type LoadOptions, requireOwnTokenizer, savedParts, savePrior } from "./folder.js";
export {
  type DrawRequest,
  DrawSettings,
  drawSettings,
  labelsFor,
  repeated,
  requireFiniteFrames,
  requireFrameCount,
  requirePrefix,
  requireVideo,
} from "./options.js";
export type { CodeBatch, Prior } from "./prior.js";
