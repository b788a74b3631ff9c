import { type Init, Linear, normalInit } from "@reverie/nn";
import { arange, type Key, leakyRelu, type Tensor } from "@reverie/tensor";

export const activate = (x: Tensor): Tensor => leakyRelu(x, 0.2);

/** Keeps the size of activations from layer to layer (He et al., 2015). */
const steady: Init = (values, random, fanIn) => normalInit(Math.sqrt(2 / fanIn))(values, random, fanIn);

export class Perceptron {
  readonly layers: readonly Linear[];

  constructor([inputs, ...widths]: readonly number[], key: Key) {
    this.layers = widths.map((width, i) => new Linear(widths[i - 1] ?? inputs, width, { init: steady }, key.fold(i)));
  }

  forward(input: Tensor): Tensor {
    return this.layers.reduce((x, layer) => activate(layer.forward(x)), input);
  }
}

/** 0 … count − 1 as floats. */
export const ramp = (count: number): Tensor => arange(count).cast("float32");

export interface Generator {
  /** noise [B, noiseWidth], text [B, textWidth] -> [B, 3, T, H, W] in [-1, 1] */
  forward(noise: Tensor, text: Tensor): Tensor;
}

/** Looks at one aspect of clips. */
export interface Lens {
  readonly width: number;
  /** A view [B, ...] -> [B, width] */
  forward(view: Tensor): Tensor;
}

/** How a discriminator sees clips. */
export interface Optics {
  readonly lenses: readonly Lens[];
  /** [B, 3, T, H, W] -> one view for each lens. It has no parameters. */
  views(video: Tensor): Tensor[];
}
