export { type AnswerOptions, type Message, wholeText } from "./chat.js";
export { Emu3Config, type Emu3Settings } from "./config.js";
export type { ImageOptions, PictureOptions, VideoOptions } from "./draw.js";
export { Emu3 } from "./emu3.js";
export { detectEmu3 } from "./import.js";
export type { TokenizerSettings } from "./tokenizer/config.js";
export { Emu3Tokenizer } from "./tokenizer/tokenizer.js";
