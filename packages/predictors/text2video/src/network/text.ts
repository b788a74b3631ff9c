import { Conv1d, Embedding, Linear } from "@reverie/nn";
import { type Key, normalize, silu, type Tensor } from "@reverie/tensor";

const LAYERS = 2;

/**
 * Convolutions let each word see two neighbours on either side, so order counts. The words are then summed, so a
 * phrase means the same wherever it stands, and phrases that never met in training can be combined.
 */
export class TextEncoder {
  readonly embedding: Embedding;
  readonly context: readonly Conv1d[];
  readonly output: Linear;

  constructor(words: number, width: number, key: Key) {
    this.embedding = new Embedding(words, width, {}, key.fold("embedding"));
    this.context = Array.from({ length: LAYERS }, (_, i) => {
      return new Conv1d(width, width, { kernel: 3, padding: 1 }, key.fold(i));
    });
    this.output = new Linear(width, width, {}, key.fold("output"));
  }

  /** int32 [B, L], negative after a sentence's end -> [B, width] */
  forward(tokens: Tensor): Tensor {
    const present = tokens.ge(0).cast("float32").rearrange("b l -> b 1 l");
    let words = this.embedding.forward(tokens.maximum(0)).rearrange("b l d -> b d l").mul(present);
    for (const layer of this.context) words = words.add(silu(layer.forward(words)).mul(present));
    return normalize(this.output.forward(words.sum(2)), -1, 1e-5);
  }
}
