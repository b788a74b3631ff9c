import {
  BatchNorm,
  Conv2d,
  ConvTranspose2d,
  dropout,
  Linear,
  type Mode,
  normalInit,
  upsample,
  within,
} from "@reverie/nn";
import { type Key, leakyRelu, type Tensor, tanh } from "@reverie/tensor";
import { type CriticConfig, type GanConfig, growth } from "./config.js";
import { Placement } from "./placement.js";

const init = normalInit(0.02);

/** Keras puts the smaller half of its padding first. */
const halves = (total: number): readonly [number, number] => [Math.floor(total / 2), Math.ceil(total / 2)];

function batchNorm(channels: number, kept?: number): BatchNorm | undefined {
  return kept === undefined ? undefined : new BatchNorm(channels, { epsilon: 1e-3, momentum: 1 - kept });
}

interface Layer {
  readonly conv: Conv2d;
  readonly norm?: BatchNorm;
}

/** The rows and columns of the generator's first map. */
function firstMap(config: GanConfig): number[] {
  const { image, generator } = config;
  return [image.height, image.width].map((length) => (generator.patch ?? length) / growth(config));
}

/** The generator of Foster (2019), chapter 4. */
export class Generator {
  readonly dense: Linear;
  readonly norm?: BatchNorm;
  readonly layers: readonly Layer[];
  readonly placement?: Placement;
  readonly #config: GanConfig;

  constructor(config: GanConfig, key: Key) {
    const { kernel, generator } = config;
    const units = firstMap(config).reduce((a, b) => a * b, generator.layers[0].width);
    this.placement = generator.patch ? new Placement(config) : undefined;
    this.dense = new Linear(config.noiseWidth - (this.placement ? 2 : 0), units, { init }, key.fold("dense"));
    this.norm = batchNorm(units, generator.batchNorm);
    this.layers = generator.layers.map((layer, i) => {
      const next = generator.layers.at(i + 1);
      const [Conv, stride] = layer.upsample ? [Conv2d, 1] : [ConvTranspose2d, layer.stride];
      const options = { kernel, stride, padding: [halves(kernel - stride), halves(kernel - stride)], init };
      const conv = new Conv(layer.width, next?.width ?? (config.grey ? 1 : 3), options, key.fold(i));
      return { conv, norm: next && batchNorm(next.width, generator.batchNorm) };
    });
    this.#config = config;
  }

  /** noise [B, noiseWidth] -> [B, 1 or 3, H, W] in [-1, 1] */
  forward(noise: Tensor, mode?: Mode): Tensor {
    const { slope, generator } = this.#config;
    const flat = this.dense.forward(this.placement ? noise.slice(1, 2) : noise);
    let x = (this.norm?.forward(flat, mode) ?? flat).reshape([noise.shape[0], -1, ...firstMap(this.#config)]);
    for (const [i, { conv, norm }] of this.layers.entries()) {
      const layer = generator.layers[i];
      x = leakyRelu(x, slope);
      x = conv.forward(layer.upsample ? upsample(x, layer.stride) : x);
      x = norm?.forward(x, mode) ?? x;
    }
    return this.placement?.forward(tanh(x), noise.slice(1, 0, 2)) ?? tanh(x);
  }
}

/** The discriminator of the GAN, and the critic of the two Wasserstein models. */
export class Critic {
  readonly layers: readonly Layer[];
  readonly dense: Linear;
  /** With a ground: scores every position alike, so that what is learned at one place holds at all. */
  readonly pooled?: Linear;
  readonly #slope: number;
  readonly #dropout: number;
  readonly #ground?: Tensor;

  /** Given a `ground` [C, 1, 1], it sees only what differs from that. */
  constructor({ image, grey, kernel, slope }: GanConfig, config: CriticConfig, key: Key, ground?: Tensor) {
    let [channels, sides] = [grey ? 1 : 3, [image.height, image.width]];
    this.layers = config.layers.map(({ width, stride }, i) => {
      const padding = sides.map((side) => halves((Math.ceil(side / stride) - 1) * stride + kernel - side));
      const conv = new Conv2d(channels, width, { kernel, stride, padding, init }, key.fold(i));
      [channels, sides] = [width, sides.map((side) => Math.ceil(side / stride))];
      return { conv, norm: i > 0 ? batchNorm(width, config.batchNorm) : undefined };
    });
    this.dense = new Linear(channels * sides[0] * sides[1], 1, { init }, key.fold("dense"));
    this.pooled = ground && new Linear(channels, 1, {}, key.fold("pooled"));
    this.#slope = slope;
    this.#dropout = config.dropout;
    this.#ground = ground;
  }

  /** [B, 1 or 3, H, W] -> [B], higher for real */
  forward(images: Tensor, mode?: Mode): Tensor {
    let x = this.#ground ? images.sub(this.#ground) : images;
    for (const [i, { conv, norm }] of this.layers.entries()) {
      x = conv.forward(x);
      x = dropout(leakyRelu(norm?.forward(x, mode) ?? x, this.#slope), this.#dropout, within(mode, i));
    }
    const score = this.dense.forward(x.rearrange("b c h w -> b (c h w)"));
    return (this.pooled?.forward(x.sum([2, 3])).add(score.div(x.shape[2] * x.shape[3])) ?? score).reshape([-1]);
  }
}
