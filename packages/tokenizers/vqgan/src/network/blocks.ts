import { attend, Conv2d, dropout, GroupNorm, type Mode, within } from "@reverie/nn";
import { type Key, silu, type Tensor } from "@reverie/tensor";
import type { VqGanConfig } from "../config.js";

/** Keeps the size. */
export function sameConv(inputs: number, outputs: number, kernel: number, key: Key): Conv2d {
  return new Conv2d(inputs, outputs, { kernel, padding: (kernel - 1) / 2 }, key);
}

export function groupNorm(width: number, { groups }: VqGanConfig): GroupNorm | undefined {
  return groups > 0 ? new GroupNorm(groups, width, { epsilon: 1e-6 }) : undefined;
}

export function activate(x: Tensor, norm?: GroupNorm): Tensor {
  return silu(norm?.forward(x) ?? x);
}

class ResidualBlock {
  readonly norm1?: GroupNorm;
  readonly conv1: Conv2d;
  readonly norm2?: GroupNorm;
  readonly conv2: Conv2d;
  readonly nin_shortcut?: Conv2d;
  readonly #dropout: number;

  constructor(inputs: number, outputs: number, config: VqGanConfig, key: Key) {
    this.norm1 = groupNorm(inputs, config);
    this.conv1 = sameConv(inputs, outputs, 3, key.fold("conv1"));
    this.norm2 = groupNorm(outputs, config);
    this.conv2 = sameConv(outputs, outputs, 3, key.fold("conv2"));
    if (inputs !== outputs) this.nin_shortcut = sameConv(inputs, outputs, 1, key.fold("shortcut"));
    this.#dropout = config.dropout;
  }

  forward(x: Tensor, mode?: Mode): Tensor {
    const hidden = activate(this.conv1.forward(activate(x, this.norm1)), this.norm2);
    return (this.nin_shortcut?.forward(x) ?? x).add(this.conv2.forward(dropout(hidden, this.#dropout, mode)));
  }
}

/** One head over all places of the picture. */
class AttentionBlock {
  readonly norm?: GroupNorm;
  readonly q: Conv2d;
  readonly k: Conv2d;
  readonly v: Conv2d;
  readonly proj_out: Conv2d;

  constructor(width: number, config: VqGanConfig, key: Key) {
    this.norm = groupNorm(width, config);
    [this.q, this.k, this.v, this.proj_out] = ["q", "k", "v", "out"].map((name) =>
      sameConv(width, width, 1, key.fold(name)),
    );
  }

  forward(x: Tensor): Tensor {
    const normed = this.norm?.forward(x) ?? x;
    const [q, k, v] = [this.q, this.k, this.v].map((conv) => conv.forward(normed).rearrange("b c h w -> b (h w) c"));
    const mixed = attend(q, k, v, { heads: 1 }).rearrange("b (h w) c -> b c h w", { h: x.shape[2] });
    return x.add(this.proj_out.forward(mixed));
  }
}

/** The blocks next to the latents. */
export class Middle {
  readonly block_1: ResidualBlock;
  readonly attn_1?: AttentionBlock;
  readonly block_2: ResidualBlock;

  constructor(width: number, config: VqGanConfig, key: Key) {
    this.block_1 = new ResidualBlock(width, width, config, key.fold(1));
    if (config.middleAttention) this.attn_1 = new AttentionBlock(width, config, key.fold("attention"));
    this.block_2 = new ResidualBlock(width, width, config, key.fold(2));
  }

  forward(x: Tensor, mode?: Mode): Tensor {
    const hidden = this.block_1.forward(x, within(mode, 1));
    return this.block_2.forward(this.attn_1?.forward(hidden) ?? hidden, within(mode, 2));
  }
}

export const widthAt = ({ width, multipliers }: VqGanConfig, level: number): number => width * multipliers[level];

/** The blocks at one resolution. The first changes the width. */
export class Level {
  readonly block: ResidualBlock[];
  readonly attn: AttentionBlock[];

  constructor(level: number, inputs: number, blocks: number, config: VqGanConfig, key: Key) {
    const width = widthAt(config, level);
    this.block = Array.from(
      { length: blocks },
      (_, i) => new ResidualBlock(i ? width : inputs, width, config, key.fold(i)),
    );
    this.attn = config.attention.includes(level)
      ? this.block.map((_, i) => new AttentionBlock(width, config, key.fold("attention").fold(i)))
      : [];
  }

  forward(input: Tensor, mode?: Mode): Tensor {
    return this.block.reduce((x, block, i) => {
      const y = block.forward(x, within(mode, i));
      return this.attn[i]?.forward(y) ?? y;
    }, input);
  }
}
