import { type Conv2d, type GroupNorm, type Mode, upsample, within } from "@reverie/nn";
import type { Key, Tensor } from "@reverie/tensor";
import type { VqGanConfig } from "../config.js";
import { activate, groupNorm, Level, Middle, sameConv, widthAt } from "./blocks.js";

class UpLevel extends Level {
  readonly upsample?: { readonly conv: Conv2d };

  constructor(level: number, config: VqGanConfig, key: Key) {
    const inputs = widthAt(config, Math.min(level + 1, config.multipliers.length - 1));
    super(level, inputs, config.blocks + 1, config, key);
    const width = widthAt(config, level);
    if (level > 0) this.upsample = { conv: sameConv(width, width, 3, key.fold("up")) };
  }

  override forward(x: Tensor, mode?: Mode): Tensor {
    const y = super.forward(x, mode);
    return this.upsample?.conv.forward(upsample(y, 2)) ?? y;
  }
}

export class Decoder {
  readonly conv_in: Conv2d;
  readonly mid: Middle;
  /** The finest level comes first here, and runs last. */
  readonly up: UpLevel[];
  readonly norm_out?: GroupNorm;
  readonly conv_out: Conv2d;
  readonly #fold: number;

  constructor(config: VqGanConfig, key: Key) {
    const deepest = widthAt(config, config.multipliers.length - 1);
    this.conv_in = sameConv(config.bottleneck, deepest, 3, key.fold("in"));
    this.mid = new Middle(deepest, config, key.fold("mid"));
    this.up = config.multipliers.map((_, level) => new UpLevel(level, config, key.fold(level)));
    this.norm_out = groupNorm(widthAt(config, 0), config);
    this.conv_out = sameConv(widthAt(config, 0), 3 * config.fold ** 2, 3, key.fold("out"));
    this.#fold = config.fold;
  }

  /** [B, bottleneck, h, w] -> [B, 3, H, W] */
  forward(input: Tensor, mode?: Mode): Tensor {
    const deep = this.mid.forward(this.conv_in.forward(input), within(mode, "mid"));
    const fine = this.up.reduceRight((x, level, i) => level.forward(x, within(mode, i)), deep);
    const folded = this.conv_out.forward(activate(fine, this.norm_out));
    return folded.rearrange("b (c y x) h w -> b c (h y) (w x)", { y: this.#fold, x: this.#fold });
  }
}
