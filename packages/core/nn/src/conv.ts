import {
  type ConvOptions,
  conv,
  convTranspose,
  type Key,
  type Parameter,
  type PerAxis,
  type Tensor,
} from "@reverie/tensor";
import { perChannel } from "./channels.js";
import { type WeightOptions, weightAndBias } from "./init.js";

export interface ConvLayerOptions extends ConvOptions, WeightOptions {
  readonly kernel: PerAxis;
}

export interface ConvLayer {
  /** [out, in, ...kernel], or [in, out, ...kernel] if transposed. */
  readonly weight: Parameter;
  readonly bias?: Parameter;
  /** [B, in, ...] -> [B, out, ...] */
  forward(x: Tensor): Tensor;
}

type ConvClass = new (inputs: number, outputs: number, options: ConvLayerOptions, key: Key) => ConvLayer;

function convClass(rank: number, apply: typeof conv): ConvClass {
  return class Conv implements ConvLayer {
    readonly weight: Parameter;
    readonly bias?: Parameter;
    readonly #options: ConvOptions;

    constructor(inputs: number, outputs: number, options: ConvLayerOptions, key: Key) {
      const { kernel } = options;
      const taps = typeof kernel === "number" ? new Array<number>(rank).fill(kernel) : kernel;
      const channels = apply === conv ? [outputs, inputs] : [inputs, outputs];
      ({ weight: this.weight, bias: this.bias } = weightAndBias([...channels, ...taps], outputs, options, key));
      this.#options = options;
    }

    forward(x: Tensor): Tensor {
      const y = apply(x, this.weight, this.#options);
      return this.bias ? y.add(perChannel(this.bias, y)) : y;
    }
  };
}

export class Conv1d extends convClass(1, conv) {}
export class Conv2d extends convClass(2, conv) {}
export class Conv3d extends convClass(3, conv) {}
export class ConvTranspose1d extends convClass(1, convTranspose) {}
export class ConvTranspose2d extends convClass(2, convTranspose) {}
export class ConvTranspose3d extends convClass(3, convTranspose) {}
