import type { Tensor } from "@reverie/tensor";

/** Lengths along time, height and width. */
export type Extent = readonly [time: number, height: number, width: number];

export interface TokenizerSpec {
  /** The frames and pixels that one position of the latent grid stands for. */
  readonly stride: Extent;
  /** The frames that are encoded together: a multiple of the time stride, and 1 for a tokenizer of images. */
  readonly window: number;
  /** D, the width of latents and of the codes' vectors. */
  readonly latentWidth?: number;
  /** The size of each of the M codebooks. */
  readonly codebooks?: readonly number[];
}

/**
 * Turns video [B, 3, T, H, W] in [-1, 1] into codes, latents or both, and back. Its methods need only handle one
 * window (T = `spec.window`): `encodeVideo` and its siblings bring any length and size to that.
 */
export interface Tokenizer {
  readonly spec: TokenizerSpec;
  /** How its training footage was prepared (`size`, `fps` and so on): the default for other footage. */
  readonly preprocessing?: Readonly<Record<string, unknown>>;
  /** Text that changes whenever the codes or latents would. Code files and caches are labelled with it. */
  identity(): string | Promise<string>;
  /** video -> int32 codes [B, t, h, w, M] */
  encode?(video: Tensor): Tensor | Promise<Tensor>;
  /** codes -> video */
  decode?(codes: Tensor): Tensor | Promise<Tensor>;
  /** video -> latents [B, D, t, h, w], before any quantizing */
  encodeLatents?(video: Tensor): Tensor | Promise<Tensor>;
  /** latents -> video */
  decodeLatents?(latents: Tensor): Tensor | Promise<Tensor>;
  /** codes [..., M] -> [..., D]. It only builds graph, so it works while tracing. Without it, a prior learns its own. */
  vectors?(codes: Tensor): Tensor;
  /** Writes a model folder. A predictor keeps its tokenizer so; one that cannot be saved is passed to `load`. */
  save?(folder: string): Promise<void>;
  dispose?(): Promise<void>;
}

export interface DiscreteTokenizer extends Tokenizer {
  readonly spec: TokenizerSpec & { readonly codebooks: readonly number[] };
  encode(video: Tensor): Tensor | Promise<Tensor>;
  decode(codes: Tensor): Tensor | Promise<Tensor>;
}

export interface LatentTokenizer extends Tokenizer {
  readonly spec: TokenizerSpec & { readonly latentWidth: number };
  encodeLatents(video: Tensor): Tensor | Promise<Tensor>;
  decodeLatents(latents: Tensor): Tensor | Promise<Tensor>;
}

export function hasCodes(tokenizer: Tokenizer): tokenizer is DiscreteTokenizer {
  return Boolean(tokenizer.spec.codebooks && tokenizer.encode && tokenizer.decode);
}

export function hasLatents(tokenizer: Tokenizer): tokenizer is LatentTokenizer {
  return Boolean(tokenizer.spec.latentWidth && tokenizer.encodeLatents && tokenizer.decodeLatents);
}
