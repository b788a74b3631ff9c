import { dropout, LayerNorm, Linear, type Mode, MultiheadAttention, within } from "@reverie/nn";
import { gelu, type Key, type Tensor } from "@reverie/tensor";
import { HEADS, type RiverConfig } from "../config.js";

/** A pre-norm transformer layer. One that is `controlled` also attends to control tokens. */
export class Layer {
  readonly self_attn: MultiheadAttention;
  readonly multihead_attn?: MultiheadAttention;
  readonly linear1: Linear;
  readonly linear2: Linear;
  readonly norm1: LayerNorm;
  readonly norm2: LayerNorm;
  readonly norm3?: LayerNorm;
  readonly #dropout: number;

  constructor({ width, dropout }: RiverConfig, { controlled = false }: { controlled?: boolean }, key: Key) {
    const attention = (name: string): MultiheadAttention =>
      new MultiheadAttention(width, { heads: HEADS, dropout }, key.fold(name));
    this.self_attn = attention("self_attn");
    this.multihead_attn = controlled ? attention("multihead_attn") : undefined;
    this.linear1 = new Linear(width, 4 * width, {}, key.fold("linear1"));
    this.linear2 = new Linear(4 * width, width, {}, key.fold("linear2"));
    this.norm1 = new LayerNorm(width);
    this.norm2 = new LayerNorm(width);
    this.norm3 = controlled ? new LayerNorm(width) : undefined;
    this.#dropout = dropout;
  }

  /** input [B, N, D], control [B, K, D] -> [B, N, D] */
  forward(input: Tensor, control?: Tensor, mode?: Mode): Tensor {
    const drop = (x: Tensor, name: string): Tensor => dropout(x, this.#dropout, within(mode, name));
    let x = input.add(drop(this.self_attn.forward(this.norm1.forward(input), undefined, within(mode, "self")), "own"));
    if (this.multihead_attn) {
      x = x.add(drop(this.multihead_attn.forward(this.norm2.forward(x), control, within(mode, "cross")), "control"));
    }
    const hidden = gelu(this.linear1.forward((this.norm3 ?? this.norm2).forward(x)));
    return x.add(drop(this.linear2.forward(drop(hidden, "hidden")), "out"));
  }
}
