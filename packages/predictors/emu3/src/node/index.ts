export { type Emu3Scores, type EvaluateOptions, evaluateEmu3 } from "./evaluate.js";
export { Emu3Preset } from "./presets.js";
export { planTokenizer, trainEmu3Tokenizer } from "./tokenizer.js";
export { createEmu3, type Emu3TrainOptions, openEmu3Data, trainEmu3 } from "./train.js";
