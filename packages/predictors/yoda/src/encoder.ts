import { BatchNorm, Conv2d, type Mode } from "@reverie/nn";
import { Positions } from "@reverie/river/parts";
import { concat, gelu, type Key, type Tensor } from "@reverie/tensor";
import type { YodaConfig } from "./config.js";

/** A batch norm and a pointwise convolution. Numbers are places in the original's sequences. */
class Pointwise {
  readonly 1: BatchNorm;
  readonly 3: Conv2d;

  constructor(inputs: number, outputs: number, key: Key) {
    this[1] = new BatchNorm(inputs);
    this[3] = new Conv2d(inputs, outputs, { kernel: 1 }, key);
  }

  forward(x: Tensor, mode?: Mode): Tensor {
    return this[3].forward(this[1].forward(x, mode));
  }
}

/** The original's control encoder: a token for each tile of the frame, whether or not anything in it is pushed. */
export class ControlEncoder {
  readonly tiling: [Conv2d];
  readonly encoding_layers: Pointwise[];
  readonly out: Pointwise;
  readonly pos: Positions;

  constructor({ tile, width, depth, outputs }: YodaConfig["encoder"], key: Key) {
    this.tiling = [new Conv2d(3, width, { kernel: tile, stride: tile }, key.fold("tiling"))];
    this.encoding_layers = Array.from({ length: depth }, (_, i) => new Pointwise(width, width, key.fold(i)));
    this.out = new Pointwise(width, outputs, key.fold("out"));
    this.pos = new Positions(outputs, {}, key.fold("pos"));
  }

  /** [B, 3, H, W] -> [B, tiles, outputs] */
  forward(control: Tensor, mode?: Mode): Tensor {
    const tiles = gelu(this.tiling[0].forward(control));
    const hidden = this.encoding_layers.reduce((x, layer) => x.add(gelu(layer.forward(x, mode))), tiles);
    const [, , h, w] = hidden.shape;
    return this.out.forward(hidden, mode).rearrange("b a h w -> b (h w) a").add(this.pos.forward(h, w));
  }
}

/** Cells along a side of one latent position. A stride that is odd cannot be halved. */
export const cellsAcross = (stride: number): number => (stride % 2 === 0 ? 2 : 1);

/**
 * The convolutional regressor's control, which needs no weights: the mean move in each quarter of a latent position,
 * and whether it has any. [B, 3, H, W] -> [B, h·w, 3·cells]
 */
export function pooledControl(control: Tensor, [h, w]: readonly number[]): Tensor {
  const [i, j] = [control.shape[2] / h, control.shape[3] / w].map(cellsAcross);
  const sums = control.rearrange("b c (y p) (x q) -> b c y p x q", { y: h * i, x: w * j }).sum([3, 5]);
  const [motion, count] = sums.split([2, 1], 1);
  const cells = concat([motion.div(count.maximum(1)), count.minimum(1)], 1);
  return cells.rearrange("b c (h i) (w j) -> b (h w) (c i j)", { h, w });
}
