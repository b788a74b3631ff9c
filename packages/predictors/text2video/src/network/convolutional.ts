import { Conv3d, ConvTranspose3d, Linear } from "@reverie/nn";
import { concat, type Key, relu, type Tensor, tanh } from "@reverie/tensor";
import type { ConvolutionalConfig } from "../config.js";
import { activate, type Generator, type Lens, type Optics } from "./parts.js";

/** Time is halved in this many of the coarsest layers, and space in all. */
const TIME_HALVINGS = 2;

function layerOptions(depth: number): { kernel: number[]; stride: number[]; padding: number } {
  const stride = depth < TIME_HALVINGS ? 2 : 1;
  return { kernel: [stride + 2, 4, 4], stride: [stride, 2, 2], padding: 1 };
}

/** The coarsest grid [t, h, w], and the clip [T, H, W] that it grows to, which may be a little larger than wanted. */
function gridsOf({ frames, size, network: { widths } }: ConvolutionalConfig): { coarse: number[]; fine: number[] } {
  const strides = [2 ** Math.min(TIME_HALVINGS, widths.length), 2 ** widths.length, 2 ** widths.length];
  const coarse = [frames, size.height, size.width].map((length, axis) => Math.ceil(length / strides[axis]));
  return { coarse, fine: coarse.map((length, axis) => length * strides[axis]) };
}

const volume = (grid: readonly number[]): number => grid.reduce((a, b) => a * b);

/** The tutorial's generator, with an axis of time. */
export class ConvolutionalGenerator implements Generator {
  readonly fc: Linear;
  readonly deconv: readonly ConvTranspose3d[];
  readonly #config: ConvolutionalConfig;

  constructor(config: ConvolutionalConfig, key: Key) {
    const { widths } = config.network;
    const cells = volume(gridsOf(config).coarse);
    this.fc = new Linear(config.noiseWidth + config.textWidth, widths[0] * cells, {}, key.fold("fc"));
    this.deconv = widths.map(
      (width, i) => new ConvTranspose3d(width, widths[i + 1] ?? 3, layerOptions(i), key.fold(i)),
    );
    this.#config = config;
  }

  forward(noise: Tensor, text: Tensor): Tensor {
    const { frames, size } = this.#config;
    const start = this.fc
      .forward(concat([noise, text], 1))
      .reshape([noise.shape[0], -1, ...gridsOf(this.#config).coarse]);
    const video = this.deconv.reduce((x, layer, i) => layer.forward(i > 0 ? relu(x) : x), start);
    return tanh(video.slice(2, 0, frames).slice(3, 0, size.height).slice(4, 0, size.width));
  }
}

class ConvolutionalLens implements Lens {
  readonly conv: readonly Conv3d[];
  readonly width: number;

  constructor(config: ConvolutionalConfig, key: Key) {
    const { widths } = config.network;
    this.conv = widths.map((width, i) => new Conv3d(widths[i + 1] ?? 3, width, layerOptions(i), key.fold(i))).reverse();
    this.width = widths[0] * volume(gridsOf(config).coarse);
  }

  forward(video: Tensor): Tensor {
    return this.conv.reduce((x, layer) => activate(layer.forward(x)), video).reshape([-1, this.width]);
  }
}

/** The tutorial's discriminator, which sees the whole clip at once. */
export class ConvolutionalOptics implements Optics {
  readonly lenses: readonly Lens[];
  readonly #grid: readonly number[];

  constructor(config: ConvolutionalConfig, key: Key) {
    this.lenses = [new ConvolutionalLens(config, key)];
    this.#grid = gridsOf(config).fine;
  }

  views(video: Tensor): Tensor[] {
    return [this.#grid.reduce((x, length, i) => x.pad(i + 2, 0, length - x.shape[i + 2]), video)];
  }
}
