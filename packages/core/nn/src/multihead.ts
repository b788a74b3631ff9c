import { type Key, linear, type Parameter, type Tensor } from "@reverie/tensor";
import { attend } from "./attention.js";
import { parameter, uniformInit, zeros } from "./init.js";
import { Linear } from "./linear.js";
import type { Mode } from "./mode.js";

interface Options {
  readonly heads: number;
  /** The share of attention weights dropped in training. */
  readonly dropout?: number;
}

/** `attend` between projections, in the layout of PyTorch's layer of this name. */
export class MultiheadAttention {
  /** Queries, keys and values: [3·width, width] */
  readonly in_proj_weight: Parameter;
  readonly in_proj_bias: Parameter;
  readonly out_proj: Linear;
  readonly #options: Options;

  constructor(width: number, options: Options, key: Key) {
    this.in_proj_weight = parameter([3 * width, width], uniformInit(Math.sqrt(1.5 / width)), key.fold("in_proj"));
    this.in_proj_bias = parameter([3 * width], zeros, key);
    this.out_proj = new Linear(width, width, { biasInit: zeros }, key.fold("out_proj"));
    this.#options = options;
  }

  /** x [B, Q, width] attends to `memory` [B, K, width], or else to itself -> [B, Q, width] */
  forward(x: Tensor, memory?: Tensor, mode?: Mode): Tensor {
    const width = x.shape[2];
    const project = (input: Tensor, from: number, to: number): Tensor[] => {
      const [weight, bias] = [this.in_proj_weight, this.in_proj_bias].map((p) => p.slice(0, from * width, to * width));
      return linear(input, weight, bias).split(to - from, -1);
    };
    const [q, k, v] = memory ? [...project(x, 0, 1), ...project(memory, 1, 3)] : project(x, 0, 3);
    return this.out_proj.forward(attend(q, k, v, this.#options, mode));
  }
}
