import { attend, Linear, normalInit } from "@reverie/nn";
import type { Key, Tensor } from "@reverie/tensor";

const HEADS = 2;

class AxisAttention {
  readonly w_qs: Linear;
  readonly w_ks: Linear;
  readonly w_vs: Linear;
  readonly fc: Linear;

  constructor(width: number, key: Key) {
    const init = normalInit(width ** -0.5);
    this.w_qs = new Linear(width, width, { init, bias: false }, key.fold("w_qs"));
    this.w_ks = new Linear(width, width, { init, bias: false }, key.fold("w_ks"));
    this.w_vs = new Linear(width, width, { init, bias: false }, key.fold("w_vs"));
    this.fc = new Linear(width, width, { init }, key.fold("fc"));
  }

  /** [B, t, h, w, C] -> the same */
  forward(x: Tensor, axis: number): Tensor {
    const values = this.w_vs.forward(x);
    // A lone position attends to itself, whatever its query.
    if (x.shape[axis] === 1) return this.fc.forward(values);
    return this.fc.forward(attend(this.w_qs.forward(x), this.w_ks.forward(x), values, { heads: HEADS, axis }));
  }
}

/** The sum of self-attention along each axis (Ho et al., 2019). */
export class AxialAttention {
  readonly attn_t: AxisAttention;
  readonly attn_h: AxisAttention;
  readonly attn_w: AxisAttention;

  constructor(width: number, key: Key) {
    this.attn_t = new AxisAttention(width, key.fold("attn_t"));
    this.attn_h = new AxisAttention(width, key.fold("attn_h"));
    this.attn_w = new AxisAttention(width, key.fold("attn_w"));
  }

  /** [B, C, t, h, w] -> the same */
  forward(input: Tensor): Tensor {
    const x = input.rearrange("b c t h w -> b t h w c");
    const sum = this.attn_t.forward(x, 1).add(this.attn_h.forward(x, 2)).add(this.attn_w.forward(x, 3));
    return sum.rearrange("b t h w c -> b c t h w");
  }
}
