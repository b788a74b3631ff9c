import { attend, Conv2d, dropout, type Mode, within } from "@reverie/nn";
import { type Key, silu, type Tensor } from "@reverie/tensor";
import type { VqGanConfig } from "../config.js";
import { createNorm, type Norm, type NormConfig } from "./norm.js";

export interface BlockConfig extends Omit<VqGanConfig, "groups" | "latentWidth" | "quantizer">, NormConfig {
  /** Of each attention block. Default 1. */
  readonly heads?: number;
}

/** Keeps the size. */
export function sameConv(inputs: number, outputs: number, kernel: number, key: Key): Conv2d {
  return new Conv2d(inputs, outputs, { kernel, padding: (kernel - 1) / 2 }, key);
}

export function activate(x: Tensor, norm?: Norm, condition?: Tensor): Tensor {
  return silu(norm?.forward(x, condition) ?? x);
}

class ResidualBlock {
  readonly norm1?: Norm;
  readonly conv1: Conv2d;
  readonly norm2?: Norm;
  readonly conv2: Conv2d;
  readonly nin_shortcut?: Conv2d;
  readonly #dropout: number;

  constructor(inputs: number, outputs: number, config: BlockConfig, key: Key) {
    this.norm1 = createNorm(inputs, config, key.fold("norm1"));
    this.conv1 = sameConv(inputs, outputs, 3, key.fold("conv1"));
    this.norm2 = createNorm(outputs, config, key.fold("norm2"));
    this.conv2 = sameConv(outputs, outputs, 3, key.fold("conv2"));
    if (inputs !== outputs) this.nin_shortcut = sameConv(inputs, outputs, 1, key.fold("shortcut"));
    this.#dropout = config.dropout;
  }

  forward(x: Tensor, mode?: Mode, condition?: Tensor): Tensor {
    const hidden = activate(this.conv1.forward(activate(x, this.norm1, condition)), this.norm2, condition);
    return (this.nin_shortcut?.forward(x) ?? x).add(this.conv2.forward(dropout(hidden, this.#dropout, mode)));
  }
}

/** Attention over all places of the picture. */
class AttentionBlock {
  readonly norm?: Norm;
  readonly q: Conv2d;
  readonly k: Conv2d;
  readonly v: Conv2d;
  readonly proj_out: Conv2d;
  readonly #heads: number;

  constructor(width: number, config: BlockConfig, key: Key) {
    this.#heads = config.heads ?? 1;
    this.norm = createNorm(width, config, key.fold("norm"));
    [this.q, this.k, this.v, this.proj_out] = ["q", "k", "v", "out"].map((name) =>
      sameConv(width, width, 1, key.fold(name)),
    );
  }

  forward(x: Tensor, condition?: Tensor): Tensor {
    const normed = this.norm?.forward(x, condition) ?? x;
    const [q, k, v] = [this.q, this.k, this.v].map((conv) => conv.forward(normed).rearrange("b c h w -> b (h w) c"));
    const mixed = attend(q, k, v, { heads: this.#heads }).rearrange("b (h w) c -> b c h w", { h: x.shape[2] });
    return x.add(this.proj_out.forward(mixed));
  }
}

/** The blocks next to the latents. */
export class Middle {
  readonly block_1: ResidualBlock;
  readonly attn_1?: AttentionBlock;
  readonly block_2: ResidualBlock;

  constructor(width: number, config: BlockConfig, key: Key) {
    this.block_1 = new ResidualBlock(width, width, config, key.fold(1));
    if (config.middleAttention) this.attn_1 = new AttentionBlock(width, config, key.fold("attention"));
    this.block_2 = new ResidualBlock(width, width, config, key.fold(2));
  }

  forward(x: Tensor, mode?: Mode, condition?: Tensor): Tensor {
    const hidden = this.block_1.forward(x, within(mode, 1), condition);
    return this.block_2.forward(this.attn_1?.forward(hidden, condition) ?? hidden, within(mode, 2), condition);
  }
}

export const widthAt = ({ width, multipliers }: BlockConfig, level: number): number => width * multipliers[level];

/** The blocks at one resolution. The first changes the width. */
export class Level {
  readonly block: ResidualBlock[];
  readonly attn: AttentionBlock[];

  constructor(level: number, inputs: number, blocks: number, config: BlockConfig, key: Key) {
    const width = widthAt(config, level);
    this.block = Array.from(
      { length: blocks },
      (_, i) => new ResidualBlock(i ? width : inputs, width, config, key.fold(i)),
    );
    this.attn = config.attention.includes(level)
      ? this.block.map((_, i) => new AttentionBlock(width, config, key.fold("attention").fold(i)))
      : [];
  }

  forward(input: Tensor, mode?: Mode, condition?: Tensor): Tensor {
    return this.block.reduce((x, block, i) => {
      const y = block.forward(x, within(mode, i), condition);
      return this.attn[i]?.forward(y, condition) ?? y;
    }, input);
  }
}
