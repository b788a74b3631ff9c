export { assertTokenizer } from "./check.js";
export { type CodeFormat, openCodeContainer } from "./code-container.js";
export { encodeCodeFile, readCodeFile, readNpyCodes, type StoredCodes } from "./code-file.js";
export { type ClipSize, latentGrid, requireCodes, requireLatents, type TokenizerNeeds } from "./fit.js";
export { identityOf } from "./identity.js";
export type { Playable, Predictor, PredictorInput, RolloutOptions } from "./predictor.js";
export { encodeSoundCodes, readSoundCodes, type SoundCoder, type SoundCodes } from "./sound-codes.js";
export {
  type DiscreteTokenizer,
  type Extent,
  hasCodes,
  hasLatents,
  type LatentTokenizer,
  type Tokenizer,
  type TokenizerSpec,
} from "./tokenizer.js";
export {
  type DecodeOptions,
  decodeStream,
  decodeVideo,
  decodeVideoLatents,
  encodeStream,
  encodeVideo,
  encodeVideoLatents,
  reconstructStream,
  requireCodeRange,
} from "./video.js";
export type { Runs } from "./windows.js";
