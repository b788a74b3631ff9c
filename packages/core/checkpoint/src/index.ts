export { type Arrays, arraysUnder, isLazyArray, type LazyArray, NdArray, readArrays } from "./array.js";
export { type Checkpoint, type OpenCheckpointOptions, openCheckpoint } from "./checkpoint.js";
export { readJsonBeside, readTextBeside } from "./companions.js";
export type { ElementType, NumericArray } from "./elements.js";
export { requireMemory } from "./limits.js";
export {
  isModelFolder,
  type ModelConfig,
  type ModelFolder,
  type OpenModelOptions,
  openModelFolder,
  readModelConfig,
  saveModelFolder,
} from "./model-folder.js";
export { encodeNpy, readNpy } from "./npy.js";
export { encodePickle, type Picklable } from "./pickle/encode.js";
export { readPickle } from "./pickle/plain.js";
export { encodeSafetensors, openSafetensors, type Safetensors, writeSafetensors } from "./safetensors.js";
export { type FileInput, locationIn } from "./source.js";
export { type LoadOptions, loadWeights, type Weight, type WeightSource, weightsOf } from "./weights.js";
