import { Conv2d, type Mode, within } from "@reverie/nn";
import type { Key, Tensor } from "@reverie/tensor";
import { activate, type BlockConfig, Level, Middle, sameConv, widthAt } from "./blocks.js";
import { createNorm, type Norm } from "./norm.js";

class DownLevel extends Level {
  readonly downsample?: { readonly conv: Conv2d };

  constructor(level: number, config: BlockConfig, key: Key) {
    super(level, level > 0 ? widthAt(config, level - 1) : config.width, config.blocks, config, key);
    if (level === config.multipliers.length - 1) return;
    const width = widthAt(config, level);
    const atEnd = [0, 1] as const;
    this.downsample = {
      conv: new Conv2d(width, width, { kernel: 3, stride: 2, padding: [atEnd, atEnd] }, key.fold("down")),
    };
  }

  override forward(x: Tensor, mode?: Mode): Tensor {
    const y = super.forward(x, mode);
    return this.downsample?.conv.forward(y) ?? y;
  }
}

export class Encoder {
  readonly conv_in: Conv2d;
  readonly down: DownLevel[];
  readonly mid: Middle;
  readonly norm_out?: Norm;
  readonly conv_out: Conv2d;
  readonly #fold: number;

  constructor(config: BlockConfig, key: Key) {
    const deepest = widthAt(config, config.multipliers.length - 1);
    this.conv_in = sameConv(3 * config.fold ** 2, config.width, 3, key.fold("in"));
    this.down = config.multipliers.map((_, level) => new DownLevel(level, config, key.fold(level)));
    this.mid = new Middle(deepest, config, key.fold("mid"));
    this.norm_out = createNorm(deepest, config, key.fold("norm"));
    this.conv_out = sameConv(deepest, config.bottleneck, 3, key.fold("out"));
    this.#fold = config.fold;
  }

  /** [B, 3, H, W] -> [B, bottleneck, h, w] */
  forward(images: Tensor, mode?: Mode): Tensor {
    const folded = images.rearrange("b c (h y) (w x) -> b (c y x) h w", { y: this.#fold, x: this.#fold });
    const deep = this.down.reduce((x, level, i) => level.forward(x, within(mode, i)), this.conv_in.forward(folded));
    return this.conv_out.forward(activate(this.mid.forward(deep, within(mode, "mid")), this.norm_out));
  }
}
