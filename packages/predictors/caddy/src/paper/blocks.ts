import { averagePool, BatchNorm, Conv2d, type Mode, resizeBilinear } from "@reverie/nn";
import { type Key, leakyRelu, type Tensor } from "@reverie/tensor";

export const activate = (x: Tensor): Tensor => leakyRelu(x, 0.2);
export const pool = (x: Tensor, kernel: number): Tensor => (kernel === 1 ? x : averagePool(x, { kernel }));

export function sameConv(inputs: number, outputs: number, key: Key, { kernel = 3, bias = false } = {}): Conv2d {
  return new Conv2d(inputs, outputs, { kernel, padding: Math.floor(kernel / 2), bias }, key);
}

/** Scales [..., H, W] bilinearly, without antialiasing. */
export function rescale(x: Tensor, factor: number): Tensor {
  const [height, width] = x.shape.slice(-2);
  return factor === 1 ? x : resizeBilinear(x, height * factor, width * factor);
}

/** Applies a function of [N, ...] to [B, T, ...] as one batch. */
export function overTime(x: Tensor, apply: (flat: Tensor) => Tensor): Tensor {
  return unflatten(apply(flatten(x)), x.shape[0]);
}
export const flatten = (x: Tensor): Tensor => x.reshape([-1, ...x.shape.slice(2)]);
export const unflatten = (x: Tensor, batch: number): Tensor => x.reshape([batch, -1, ...x.shape.slice(1)]);

/** [B, T, ...] -> T of [B, ...] */
export const timesOf = (x: Tensor): Tensor[] => x.split(x.shape[1], 1).map(flatten);

export class Residual {
  readonly conv1: Conv2d;
  readonly bn1: BatchNorm;
  readonly conv2: Conv2d;
  readonly bn2: BatchNorm;
  /** Place 1 is the pooling, which has no weights. */
  readonly downsample?: { readonly 0: Conv2d; readonly 2: BatchNorm };
  readonly #shrink: number;

  constructor(inputs: number, outputs: number, shrink: number, key: Key) {
    this.conv1 = sameConv(inputs, outputs, key.fold("conv1"));
    this.bn1 = new BatchNorm(outputs);
    this.conv2 = sameConv(outputs, outputs, key.fold("conv2"));
    this.bn2 = new BatchNorm(outputs);
    if (shrink > 1 || inputs !== outputs) {
      this.downsample = { 0: sameConv(inputs, outputs, key.fold("skip"), { kernel: 1 }), 2: new BatchNorm(outputs) };
    }
    this.#shrink = shrink;
  }

  forward(x: Tensor, mode?: Mode): Tensor {
    const inner = activate(this.bn1.forward(pool(this.conv1.forward(x), this.#shrink), mode));
    // Pooling commutes with a 1×1 convolution, and is cheaper first.
    const skip = this.downsample?.[2].forward(this.downsample[0].forward(pool(x, this.#shrink)), mode) ?? x;
    return activate(this.bn2.forward(this.conv2.forward(inner), mode).add(skip));
  }
}

/** Convolution, pooling, norm and activation. */
export class Plain {
  readonly conv1: Conv2d;
  readonly bn1: BatchNorm;
  readonly #shrink: number;

  constructor(inputs: number, outputs: number, shrink: number, key: Key) {
    this.conv1 = sameConv(inputs, outputs, key);
    this.bn1 = new BatchNorm(outputs);
    this.#shrink = shrink;
  }

  forward(x: Tensor, mode?: Mode): Tensor {
    return activate(this.bn1.forward(pool(this.conv1.forward(x), this.#shrink), mode));
  }
}

/** Doubles the size, before its convolution or after it. */
export class Up {
  readonly conv: Conv2d;
  readonly norm: BatchNorm;
  readonly #when: "before" | "after";

  constructor(inputs: number, outputs: number, when: "before" | "after", key: Key) {
    this.conv = sameConv(inputs, outputs, key);
    this.norm = new BatchNorm(outputs);
    this.#when = when;
  }

  forward(x: Tensor, mode?: Mode): Tensor {
    const layer = (y: Tensor): Tensor => activate(this.norm.forward(this.conv.forward(y), mode));
    return this.#when === "before" ? layer(rescale(x, 2)) : rescale(layer(x), 2);
  }
}
