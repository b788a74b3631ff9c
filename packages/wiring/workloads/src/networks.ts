import {
  attend,
  Conv2d,
  Conv3d,
  ConvTranspose2d,
  ConvTranspose3d,
  type KeyValueCache,
  LayerNorm,
  Linear,
} from "@reverie/nn";
import { gelu, type Key, relu, type Tensor } from "@reverie/tensor";

export const HEADS = 4;

/** A pre-norm transformer layer. */
class Block {
  readonly norm1: LayerNorm;
  readonly norm2: LayerNorm;
  readonly qkv: Linear;
  readonly out: Linear;
  readonly up: Linear;
  readonly down: Linear;

  constructor(width: number, key: Key) {
    this.norm1 = new LayerNorm(width);
    this.norm2 = new LayerNorm(width);
    this.qkv = new Linear(width, 3 * width, {}, key.fold("qkv"));
    this.out = new Linear(width, width, {}, key.fold("out"));
    this.up = new Linear(width, 4 * width, {}, key.fold("up"));
    this.down = new Linear(4 * width, width, {}, key.fold("down"));
  }

  forward(x: Tensor, cache?: KeyValueCache, position?: Tensor): Tensor {
    const [q, k, v] = this.qkv.forward(this.norm1.forward(x)).split(3, -1);
    const mixed = x.add(this.out.forward(attend(q, k, v, { heads: HEADS, causal: true, cache, position })));
    return mixed.add(this.down.forward(gelu(this.up.forward(this.norm2.forward(mixed)))));
  }
}

export class Transformer {
  readonly blocks: readonly Block[];

  constructor(width: number, layers: number, key: Key) {
    this.blocks = Array.from({ length: layers }, (_, i) => new Block(width, key.fold(i)));
  }

  /** [B, L, width] -> [B, L, width] */
  forward(x: Tensor, caches?: readonly KeyValueCache[], position?: Tensor): Tensor {
    return this.blocks.reduce((hidden, block, i) => block.forward(hidden, caches?.[i], position), x);
  }
}

type Pair = readonly [Conv2d, Conv2d];

export class Autoencoder {
  readonly down: Pair;
  readonly blocks: readonly Pair[];
  readonly up: Pair;

  constructor(rank: 2 | 3, width: number, key: Key) {
    const [Conv, ConvTranspose] = rank === 2 ? [Conv2d, ConvTranspose2d] : [Conv3d, ConvTranspose3d];
    const strided = { kernel: 4, stride: 2, padding: 1 };
    this.down = [
      new Conv(3, width / 2, strided, key.fold("in")),
      new Conv(width / 2, width, strided, key.fold("down")),
    ];
    this.blocks = [0, 1, 2, 3].map((i) => [
      new Conv(width, width, { kernel: 3, padding: 1 }, key.fold(i).fold("wide")),
      new Conv(width, width, { kernel: 1 }, key.fold(i).fold("pointwise")),
    ]);
    this.up = [
      new ConvTranspose(width, width / 2, strided, key.fold("up")),
      new ConvTranspose(width / 2, 3, strided, key.fold("out")),
    ];
  }

  /** [B, 3, ...] -> [B, 3, ...] */
  forward(x: Tensor): Tensor {
    const through = ([first, second]: Pair, input: Tensor): Tensor => second.forward(relu(first.forward(input)));
    const latent = this.blocks.reduce(
      (hidden, block) => hidden.add(through(block, relu(hidden))),
      relu(through(this.down, x)),
    );
    return through(this.up, latent);
  }
}
