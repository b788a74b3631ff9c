// For tokenizers that are built around these.
export { Decoder } from "./decoder.js";
export { Encoder } from "./encoder.js";
