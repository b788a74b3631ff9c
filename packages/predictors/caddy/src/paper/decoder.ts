import type { Conv2d, Mode } from "@reverie/nn";
import { type Key, type Tensor, tanh } from "@reverie/tensor";
import type { PaperConfig } from "../config.js";
import { Residual, sameConv, Up } from "./blocks.js";

export class Decoder {
  readonly upsample_blocks: readonly [[Up, Residual], [Up, Residual], Up];
  readonly final_blocks: { readonly conv: Conv2d }[];

  constructor({ hidden, decoder: widths }: PaperConfig, key: Key) {
    const [quarter, half, whole] = widths;
    this.upsample_blocks = [
      [new Up(hidden, quarter, "before", key.fold("up0")), new Residual(quarter, quarter, 1, key.fold("residual0"))],
      [new Up(quarter, half, "before", key.fold("up1")), new Residual(half, half, 1, key.fold("residual1"))],
      new Up(half, whole, "before", key.fold("up2")),
    ];
    this.final_blocks = widths.map((width, i) => ({
      conv: sameConv(width, 3, key.fold(i), { kernel: i === 2 ? 7 : 3, bias: true }),
    }));
  }

  /** hidden maps [N, C, h, w] -> images [N, 3, H, W] at the whole, a half and a quarter of the size */
  forward(hidden: Tensor, mode?: Mode): Tensor[] {
    let x = hidden;
    const images = this.upsample_blocks.map((stage, i) => {
      for (const block of [stage].flat()) x = block.forward(x, mode);
      return tanh(this.final_blocks[i].conv.forward(x));
    });
    return images.reverse();
  }
}
