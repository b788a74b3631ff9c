import { Embedding, LayerNorm, Linear, normalInit, parameter } from "@reverie/nn";
import { arange, type Key, type Parameter, type Tensor, where } from "@reverie/tensor";
import type { StackConfig } from "../config.js";
import { Dense, type Extent, Stack } from "./stack.js";

export const table = (count: number, { width, initScale }: StackConfig, key: Key): Embedding =>
  new Embedding(count, width, { init: normalInit(0.02 * initScale) }, key);

export const outputLayer = (width: number, count: number, { initScale }: StackConfig, key: Key): Linear =>
  new Linear(width, count, { bias: false, init: normalInit(0.02 * initScale) }, key);

/** Tables of tokens and positions, and a stack over them. Position t holds token t − 1, and so predicts token t. */
export class Sequence {
  readonly embed_tokens: Embedding;
  readonly pos_emb: { readonly pos_emb: Parameter };
  /** Stands at position 0 where no labels do. */
  readonly start_token?: Parameter;
  readonly transformer: Stack;

  constructor(config: StackConfig, extent: Extent & { vocabulary: number; labelled: boolean }, key: Key) {
    const init = normalInit(0.01 * config.initScale);
    this.embed_tokens = table(extent.vocabulary, config, key.fold("embed_tokens"));
    this.pos_emb = { pos_emb: parameter([extent.length, config.width], init, key.fold("pos_emb")) };
    if (!extent.labelled) this.start_token = parameter([1, config.width], init, key.fold("start_token"));
    this.transformer = new Stack(config, extent, key.fold("transformer"));
  }

  /** The tokens [B, n] before the positions [n], and what stands at position 0, [B, 1, H] -> [B, n, H] */
  embed(previous: Tensor, positions: Tensor, start: Tensor | undefined = this.start_token): Tensor {
    const embedded = this.embed_tokens.forward(previous);
    const shifted = where(positions.eq(0).reshape([-1, 1]), start ?? 0, embedded);
    return shifted.add(this.pos_emb.pos_emb.take(positions));
  }
}

/** tokens [B, N] -> the token before each, [B, N] */
export const before = (tokens: Tensor): Tensor => tokens.pad(1, 1, 0).slice(1, 0, -1);

export class LyricEncoder extends Sequence {
  readonly proj_in: Dense;
  readonly final_layer_norm: LayerNorm;
  /** Serves the loss only. */
  readonly lm_head: Linear;

  constructor(config: StackConfig, extent: Extent & { vocabulary: number; outputs: number }, key: Key) {
    super(config, { ...extent, labelled: false }, key);
    this.proj_in = new Dense(config.width, extent.outputs, config, key.fold("proj_in"));
    this.final_layer_norm = new LayerNorm(extent.outputs);
    this.lm_head = outputLayer(extent.outputs, extent.vocabulary, config, key.fold("lm_head"));
  }

  /** lyrics [B, L] -> [B, L, H] */
  forward(lyrics: Tensor): Tensor {
    const hidden = this.transformer.forward(this.embed(before(lyrics), arange(lyrics.shape[1])));
    return this.final_layer_norm.forward(this.proj_in.forward(hidden));
  }
}
