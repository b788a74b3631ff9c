import { Linear, normalInit, normalizeRms, type Rotation, type WeightOptions } from "@reverie/nn";
import { attention, gelu, type Key, normalize, Parameter, softmax, type Tensor } from "@reverie/tensor";
import type { ZwmConfig } from "../config.js";

const EPSILON = 1e-5;
export const init = normalInit(0.02);

/** What a forward pass leaves for inspection, one entry for each block. What nobody reads is never computed. */
export interface Taps {
  /** The residual stream after the block, [B, T, D]. */
  readonly activations: Tensor[];
  /** [B, heads, T, T] */
  readonly attention: Tensor[];
}

/** Layer norm with an optional bias, or the rotary variant's RMS norm. */
export class Norm {
  readonly weight: Parameter;
  readonly bias?: Parameter;
  readonly #rms: boolean;

  constructor({ width, bias, rotary }: ZwmConfig) {
    this.weight = new Parameter([width], { initial: 1 });
    if (bias && !rotary) this.bias = new Parameter([width]);
    this.#rms = rotary;
  }

  forward(x: Tensor): Tensor {
    const unit = this.#rms ? normalizeRms(x, EPSILON) : normalize(x, -1, EPSILON);
    const scaled = unit.mul(this.weight);
    return this.bias ? scaled.add(this.bias) : scaled;
  }
}

export class Block {
  readonly ln_1: Norm;
  readonly attn: { readonly c_attn: Linear; readonly c_proj: Linear };
  readonly ln_2: Norm;
  readonly mlp: { readonly c_fc: Linear; readonly c_proj: Linear };
  readonly #heads: number;

  constructor(config: ZwmConfig, key: Key) {
    const { width, bias, heads } = config;
    const options: WeightOptions = { bias, init };
    this.ln_1 = new Norm(config);
    this.attn = {
      c_attn: new Linear(width, 3 * width, options, key.fold("c_attn")),
      c_proj: new Linear(width, width, options, key.fold("attn.c_proj")),
    };
    this.ln_2 = new Norm(config);
    this.mlp = {
      c_fc: new Linear(width, 4 * width, options, key.fold("c_fc")),
      c_proj: new Linear(4 * width, width, options, key.fold("mlp.c_proj")),
    };
    this.#heads = heads;
  }

  /** [B, T, D] -> [B, T, D] */
  forward(x: Tensor, rotation?: Rotation, taps?: Taps): Tensor {
    const mixed = x.add(this.attend(this.ln_1.forward(x), rotation, taps));
    const output = mixed.add(this.feed(this.ln_2.forward(mixed)));
    taps?.activations.push(output);
    return output;
  }

  /** Every slot sees every other, hidden ones included. */
  attend(x: Tensor, rotation?: Rotation, taps?: Taps): Tensor {
    const h = this.#heads;
    const [plainQ, plainK, v] = this.attn.c_attn
      .forward(x)
      .rearrange("b t (h d) -> b h t d", { h: 3 * h })
      .split(3, 1);
    const [q, k] = [plainQ, plainK].map((part) => rotation?.apply(part) ?? part);
    taps?.attention.push(softmax(q.matmul(k, { transposeB: true }).mul(q.shape[3] ** -0.5)));
    return this.attn.c_proj.forward(attention(q, k, v).rearrange("b h t d -> b t (h d)"));
  }

  feed(x: Tensor): Tensor {
    return this.mlp.c_proj.forward(gelu(this.mlp.c_fc.forward(x)));
  }
}
