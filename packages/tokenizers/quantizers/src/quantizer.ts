import type { Key, Tensor } from "@reverie/tensor";

export interface QuantizerSpec {
  /** D, the width of a vector. */
  readonly width: number;
  /** M, the number of codes for each vector. */
  readonly codebooks: number;
  /** K: every code is one of 0 … K − 1. */
  readonly size: number;
}

/** What a training batch teaches apart from gradients. Those of several batches may be added, name by name. */
export type Statistics = Readonly<Record<string, Tensor>>;

export interface Quantized {
  /** [..., D], with gradients that reach the input. */
  readonly vectors: Tensor;
  /** int32 [..., M] */
  readonly codes: Tensor;
  /** A weighted scalar, to add to the model's loss. */
  readonly loss: Tensor;
  /** Scalars for this batch, as means over the codebooks: the share of codes in use, and their perplexity. */
  readonly metrics: { readonly usage: Tensor; readonly perplexity: Tensor };
  /** For `update`. Empty outside training. */
  readonly statistics: Statistics;
}

/** Maps vectors to codes and back. Channels come last. All but `prepare` build graph, to be called under `compile`. */
export interface Quantizer {
  readonly spec: QuantizerSpec;
  /** [..., D]. With a key this is a training pass, which may assign variables. */
  quantize(vectors: Tensor, key?: Key): Quantized;
  /** int32 [..., M] -> [..., D] */
  decode(codes: Tensor): Tensor;
  /** The entries of its codebooks, [M, K, d], if it has any. They carry no gradient. */
  entries?(): Tensor;
  /** Call once for each optimizer step, with the summed statistics of its batches. */
  update(statistics: Statistics): void;
  /** Present when the quantizer wants to see vectors [..., D] before training. Once started it ignores them. */
  readonly prepare?: (vectors: Tensor, key: Key) => Promise<void>;
}
