import { type Conv2d, type Mode, upsample, within } from "@reverie/nn";
import type { Key, Tensor } from "@reverie/tensor";
import { activate, type BlockConfig, Level, Middle, sameConv, widthAt } from "./blocks.js";
import { createNorm, type Norm } from "./norm.js";

class UpLevel extends Level {
  readonly upsample?: { readonly conv: Conv2d };

  constructor(level: number, config: BlockConfig, key: Key) {
    const inputs = widthAt(config, Math.min(level + 1, config.multipliers.length - 1));
    super(level, inputs, config.blocks + 1, config, key);
    const width = widthAt(config, level);
    if (level > 0) this.upsample = { conv: sameConv(width, width, 3, key.fold("up")) };
  }

  override forward(x: Tensor, mode?: Mode, condition?: Tensor): Tensor {
    const y = super.forward(x, mode, condition);
    return this.upsample?.conv.forward(upsample(y, 2)) ?? y;
  }
}

export class Decoder {
  readonly conv_in: Conv2d;
  readonly mid: Middle;
  /** The finest level comes first here, and runs last. */
  readonly up: UpLevel[];
  readonly norm_out?: Norm;
  readonly conv_out: Conv2d;
  readonly #fold: number;

  constructor(config: BlockConfig, key: Key) {
    const deepest = widthAt(config, config.multipliers.length - 1);
    this.conv_in = sameConv(config.bottleneck, deepest, 3, key.fold("in"));
    this.mid = new Middle(deepest, config, key.fold("mid"));
    this.up = config.multipliers.map((_, level) => new UpLevel(level, config, key.fold(level)));
    this.norm_out = createNorm(widthAt(config, 0), config, key.fold("norm"));
    this.conv_out = sameConv(widthAt(config, 0), 3 * config.fold ** 2, 3, key.fold("out"));
    this.#fold = config.fold;
  }

  /** [B, bottleneck, h, w], and for spatial norms a condition on the same grid -> [B, 3, H, W] */
  forward(input: Tensor, mode?: Mode, condition?: Tensor): Tensor {
    const deep = this.mid.forward(this.conv_in.forward(input), within(mode, "mid"), condition);
    const fine = this.up.reduceRight((x, level, i) => level.forward(x, within(mode, i), condition), deep);
    const folded = this.conv_out.forward(activate(fine, this.norm_out, condition));
    return folded.rearrange("b (c y x) h w -> b c (h y) (w x)", { y: this.#fold, x: this.#fold });
  }
}
