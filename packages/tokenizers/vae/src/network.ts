import { BatchNorm, Conv2d, ConvTranspose2d, dropout, Linear, type Mode, uniformInit, within } from "@reverie/nn";
import { type Key, leakyRelu, sigmoid, type Tensor } from "@reverie/tensor";
import { shrinkage, type VaeConfig } from "./config.js";
import { Density } from "./density.js";

const SLOPE = 0.3;

/** A Gaussian with independent axes. Both are [N, D, h, w]. */
export interface Posterior {
  readonly mean: Tensor;
  /** A plain autoencoder has none. */
  readonly logVariance?: Tensor;
}

function linear(inputs: number, outputs: number, key: Key): Linear {
  return new Linear(inputs, outputs, { init: uniformInit(Math.sqrt(6 / (inputs + outputs))) }, key);
}

/** 3×3, padded so that the size changes by exactly the stride. */
function sameConv(Layer: typeof Conv2d, inputs: number, outputs: number, stride: number, key: Key): Conv2d {
  const sides = [2 - stride, 1] as const;
  const init = uniformInit(Math.sqrt(6 / (9 * (inputs + outputs))));
  return new Layer(inputs, outputs, { kernel: 3, stride, padding: [sides, sides], init }, key);
}

class Block {
  readonly conv: Conv2d;
  readonly norm?: BatchNorm;
  readonly #config: VaeConfig;

  constructor(conv: Conv2d, width: number, config: VaeConfig) {
    this.conv = conv;
    this.norm = config.batchNorm ? new BatchNorm(width, { epsilon: 1e-3 }) : undefined;
    this.#config = config;
  }

  forward(x: Tensor, mode?: Mode): Tensor {
    const y = this.conv.forward(x);
    return dropout(leakyRelu(this.norm?.forward(y, mode) ?? y, SLOPE), this.#config.dropout, mode);
  }
}

function through(blocks: readonly Block[], input: Tensor, mode?: Mode): Tensor {
  return blocks.reduce((x, block, i) => block.forward(x, within(mode, i)), input);
}

/**
 * The autoencoder and the VAE of Foster (2019), chapter 3. A latent stands for a cell of the last feature map: the
 * whole map where the config names an image size, else one position of it.
 */
export class Network {
  readonly encoder: readonly Block[];
  readonly mu: Linear;
  readonly log_var?: Linear;
  readonly expand: Linear;
  readonly decoder: readonly Block[];
  readonly output: Conv2d;
  readonly density: Density;
  readonly #cell: { readonly p: number; readonly q: number };
  readonly #grey: boolean;

  constructor(config: VaeConfig, key: Key) {
    const { blocks, image, latentWidth, grey } = config;
    const widths = [grey ? 1 : 3, ...blocks.map(({ width }) => width)];
    const step = shrinkage(config);
    this.#cell = { p: (image?.height ?? step) / step, q: (image?.width ?? step) / step };
    this.#grey = grey;
    const features = this.#cell.p * this.#cell.q * widths[blocks.length];
    const up = (i: number): Conv2d =>
      sameConv(ConvTranspose2d, widths[i + 1], widths[i], blocks[i].stride, key.fold("decoder").fold(i));

    this.encoder = blocks.map(({ width, stride }, i) => {
      return new Block(sameConv(Conv2d, widths[i], width, stride, key.fold("encoder").fold(i)), width, config);
    });
    this.mu = linear(features, latentWidth, key.fold("mu"));
    this.log_var = config.variational ? linear(features, latentWidth, key.fold("log_var")) : undefined;
    this.expand = linear(latentWidth, features, key.fold("expand"));
    this.decoder = [...blocks.keys()]
      .slice(1)
      .reverse()
      .map((i) => new Block(up(i), widths[i], config));
    this.output = up(0);
    this.density = new Density(latentWidth);
  }

  /** images [N, 3, H, W] in [-1, 1] -> where their latents lie */
  encode(images: Tensor, mode?: Mode): Posterior {
    const pixels = this.#grey ? images.mean(1, { keepDims: true }) : images;
    const map = through(this.encoder, pixels, within(mode, "encoder"));
    const cells = map.rearrange("n c (h p) (w q) -> n h w (p q c)", this.#cell);
    const head = (layer: Linear): Tensor => layer.forward(cells).rearrange("n h w d -> n d h w");
    return { mean: head(this.mu), logVariance: this.log_var && head(this.log_var) };
  }

  /** latents [N, D, h, w] -> images [N, 3, H, W] in [-1, 1] */
  decode(latents: Tensor, mode?: Mode): Tensor {
    const cells = this.expand.forward(latents.rearrange("n d h w -> n h w d"));
    const map = cells.rearrange("n h w (p q c) -> n c (h p) (w q)", this.#cell);
    const pixels = sigmoid(this.output.forward(through(this.decoder, map, within(mode, "decoder"))));
    const [count, , height, width] = pixels.shape;
    return pixels.mul(2).sub(1).broadcastTo([count, 3, height, width]);
  }
}
