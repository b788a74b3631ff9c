import { type AttendOptions, attend, dropout, Linear, type Mode, normalInit, within } from "@reverie/nn";
import { type Key, silu, type Tensor } from "@reverie/tensor";
import type { VideoGptConfig } from "../config.js";
import { createNorm, type Norm } from "./norm.js";

/** What an attention layer reads: [B, n, width] each. */
export interface Memory {
  readonly keys: Tensor;
  readonly values: Tensor;
}

/** Which keys a query sees, and the cache that holds them. */
export type Reach = Omit<AttendOptions, "heads">;

class Attention {
  readonly w_qs: Linear;
  readonly w_ks: Linear;
  readonly w_vs: Linear;
  readonly fc: Linear;
  readonly #heads: number;

  constructor({ hiddenDim: width, heads, layers }: VideoGptConfig, sourceWidth: number, key: Key) {
    const [keyWidth, valueWidth] = [width, sourceWidth].map((total) => total - (total % heads));
    const projection = (inputs: number, outputs: number, name: string): Linear =>
      new Linear(inputs, outputs, { bias: false, init: normalInit(inputs ** -0.5) }, key.fold(name));
    this.w_qs = projection(width, keyWidth, "w_qs");
    this.w_ks = projection(sourceWidth, keyWidth, "w_ks");
    this.w_vs = projection(sourceWidth, valueWidth, "w_vs");
    this.fc = new Linear(valueWidth, width, { init: normalInit((width * layers) ** -0.5) }, key.fold("fc"));
    this.#heads = heads;
  }

  remember(source: Tensor): Memory {
    return { keys: this.w_ks.forward(source), values: this.w_vs.forward(source) };
  }

  /** [B, n, D] -> [B, n, D] */
  forward(x: Tensor, { keys, values }: Memory, reach: Reach = {}, mode?: Mode): Tensor {
    return this.fc.forward(attend(this.w_qs.forward(x), keys, values, { ...reach, heads: this.#heads }, mode));
  }
}

/** The layers are named by their places in the original's sequence. */
class FeedForward {
  readonly 0: Linear;
  readonly 2: Linear;

  constructor(width: number, key: Key) {
    this[0] = new Linear(width, 4 * width, {}, key.fold(0));
    this[2] = new Linear(4 * width, width, {}, key.fold(2));
  }

  forward(x: Tensor): Tensor {
    return this[2].forward(silu(this[0].forward(x), 1.702));
  }
}

export interface BlockInputs {
  readonly reach: Reach;
  /** One-hot, [B, 1, A]. */
  readonly classes?: Tensor;
  /** The given frames, as this block's cross-attention remembers them. */
  readonly memory?: Memory;
}

export class Block {
  readonly pre_attn_norm: Norm;
  readonly attn: Attention;
  readonly pre_enc_norm?: Norm;
  readonly enc_attn?: Attention;
  readonly pre_fc_norm: Norm;
  readonly fc_block: FeedForward;
  readonly #dropout: number;

  constructor(config: VideoGptConfig, classes: number, key: Key) {
    const { hiddenDim: width } = config;
    this.pre_attn_norm = createNorm(width, classes, key.fold("pre_attn_norm"));
    this.attn = new Attention(config, width, key.fold("attn"));
    if (config.nCondFrames > 0) {
      this.pre_enc_norm = createNorm(width, classes, key.fold("pre_enc_norm"));
      this.enc_attn = new Attention(config, config.resnet.widths[3], key.fold("enc_attn"));
    }
    this.pre_fc_norm = createNorm(width, classes, key.fold("pre_fc_norm"));
    this.fc_block = new FeedForward(width, key.fold("fc_block"));
    this.#dropout = config.dropout;
  }

  /** [B, n, D] -> [B, n, D] */
  forward(input: Tensor, { reach, classes, memory }: BlockInputs, mode?: Mode): Tensor {
    const drop = (branch: Tensor, name: string): Tensor => dropout(branch, this.#dropout, within(mode, name));
    const normed = this.pre_attn_norm.forward(input, classes);
    let x = input.add(
      drop(this.attn.forward(normed, this.attn.remember(normed), reach, within(mode, "weights")), "attn"),
    );
    if (memory && this.enc_attn && this.pre_enc_norm) {
      x = x.add(drop(this.enc_attn.forward(this.pre_enc_norm.forward(x, classes), memory), "enc_attn"));
    }
    return x.add(drop(this.fc_block.forward(this.pre_fc_norm.forward(x, classes)), "fc_block"));
  }
}
