import { BatchNorm, Conv2d } from "@reverie/nn";
import { normalize, randomKey, relu, type Tensor } from "@reverie/tensor";

/** Every weight is loaded, so none is ever drawn. */
const UNUSED_KEY = randomKey(0);

export function conv(inputs: number, outputs: number, kernel: number | [number, number], stride = 1): Conv2d {
  const padding = typeof kernel === "number" ? kernel >> 1 : kernel.map((side) => side >> 1);
  return new Conv2d(inputs, outputs, { kernel, padding, stride }, UNUSED_KEY);
}

export type Norm = "batch" | "instance";

/** A convolution, then maybe a norm. Numbers are places in torchvision's sequences. */
export class Unit {
  readonly 0: Conv2d;
  readonly 1?: BatchNorm;
  readonly #norm?: Norm;

  constructor(
    inputs: number,
    outputs: number,
    kernel: number,
    { norm, stride }: { norm?: Norm; stride?: number } = {},
  ) {
    this[0] = conv(inputs, outputs, kernel, stride);
    this[1] = norm === "batch" ? new BatchNorm(outputs) : undefined;
    this.#norm = norm;
  }

  linear(input: Tensor): Tensor {
    const x = this[0].forward(input);
    return this.#norm === "instance" ? normalize(x, [2, 3], 1e-5) : (this[1]?.forward(x) ?? x);
  }

  forward(x: Tensor): Tensor {
    return relu(this.linear(x));
  }
}
