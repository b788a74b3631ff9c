import { Conv2d, ConvTranspose2d, perFrame } from "@reverie/nn";
import { createQuantizer, QuantizedNetwork, type Quantizer } from "@reverie/quantizers";
import { type Key, relu, type Tensor } from "@reverie/tensor";
import type { ConfigOf } from "../config.js";
import { type Layer, sequence, times } from "./layers.js";

type Config = ConfigOf<"image">;

const KEEP_SIZE = { kernel: 3, padding: 1 };
const BY_TWO = { kernel: 4, stride: 2, padding: 1 };
/** The encoder's kernels when it is `local`: no two positions share a pixel. */
const LOCAL = { keepSize: { kernel: 1, padding: 0 }, byTwo: { kernel: 2, stride: 2, padding: 0 } };

/** One block, applied several times. */
class ResidualStack {
  readonly stack: { readonly res_block: Layer[] }[];

  constructor({ width, innerWidth, blocks }: Config, keepSize: typeof KEEP_SIZE, key: Key) {
    const res_block = [
      relu,
      new Conv2d(width, innerWidth, { ...keepSize, bias: false }, key.fold("narrow")),
      relu,
      new Conv2d(innerWidth, width, { kernel: 1, bias: false }, key.fold("widen")),
    ];
    this.stack = times(blocks, () => ({ res_block }));
  }

  forward(input: Tensor): Tensor {
    // The skip carries relu(x), not x: the original's activation overwrites its input.
    return relu(this.stack.reduce((x, { res_block }) => relu(x).add(sequence(res_block, x)), input));
  }
}

/** The VQ-VAE of van den Oord et al. (2017), as Laskin lays it out. */
export class ImageNetwork extends QuantizedNetwork {
  readonly encoder: { readonly conv_stack: Layer[] };
  readonly pre_quantization_conv: Conv2d;
  readonly vector_quantization: Quantizer;
  readonly decoder: { readonly inverse_conv_stack: Layer[] };

  constructor(config: Config, key: Key) {
    super();
    const { width, latentWidth } = config;
    const stages = Math.log2(config.stride);
    const widths = [3, ...times(stages - 1, () => Math.floor(width / 2)), width];
    const [down, up] = [key.fold("encoder"), key.fold("decoder")];
    const { keepSize, byTwo } = config.local ? LOCAL : { keepSize: KEEP_SIZE, byTwo: BY_TWO };
    this.encoder = {
      conv_stack: [
        ...times(stages, (i) => [new Conv2d(widths[i], widths[i + 1], byTwo, down.fold(i)), relu]).flat(),
        new Conv2d(width, width, keepSize, down.fold("last")),
        new ResidualStack(config, keepSize, down.fold("stack")),
      ],
    };
    this.pre_quantization_conv = new Conv2d(width, latentWidth, { kernel: 1 }, key.fold("pre_quantization_conv"));
    this.vector_quantization = createQuantizer(config.quantizer, latentWidth, key.fold("quantizer"));
    const doublings = times(stages, (i) => [relu, new ConvTranspose2d(widths[i + 1], widths[i], BY_TWO, up.fold(i))]);
    this.decoder = {
      inverse_conv_stack: [
        new ConvTranspose2d(latentWidth, width, KEEP_SIZE, up.fold("first")),
        new ResidualStack(config, KEEP_SIZE, up.fold("stack")),
        // The stack ends in a ReLU of its own.
        ...doublings.toReversed().flat().slice(1),
      ],
    };
  }

  get quantizer(): Quantizer {
    return this.vector_quantization;
  }

  encode(video: Tensor): Tensor {
    return perFrame(video, (x) => this.pre_quantization_conv.forward(sequence(this.encoder.conv_stack, x)));
  }

  decode(latents: Tensor): Tensor {
    return perFrame(latents, (x) => sequence(this.decoder.inverse_conv_stack, x));
  }
}
