export { SpeechConfig, type SpeechSettings } from "./config.js";
export { detectSpeech } from "./import.js";
export { type DecodeOptions, SpeechVqVae } from "./speech.js";
