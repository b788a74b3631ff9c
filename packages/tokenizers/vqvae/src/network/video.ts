import type { Extent } from "@reverie/contracts";
import { BatchNorm, type Mode } from "@reverie/nn";
import { createQuantizer, QuantizedNetwork, type Quantizer } from "@reverie/quantizers";
import { type Key, relu, type Tensor } from "@reverie/tensor";
import type { ConfigOf } from "../config.js";
import { AxialAttention } from "./axial.js";
import { type Layer, sequence, times } from "./layers.js";
import { SameConv, SameConvTranspose } from "./same-conv.js";

type Config = ConfigOf<"video">;

/** Each stage halves the axes that are not yet at their stride. The decoder takes them in the same order. */
function stageStrides({ stride: [t, h, w] }: Config): Extent[] {
  const step = (total: number, stage: number): number => (2 ** stage < total ? 2 : 1);
  return times(Math.log2(Math.max(t, h, w)), (stage) => [step(t, stage), step(h, stage), step(w, stage)]);
}

/** A window's length after some halvings, for layers to trim their kernels to. */
function framesAfter({ trim, window, stride }: Config, halvings = Infinity): number | undefined {
  return trim ? window / Math.min(stride[0], 2 ** Math.max(0, halvings)) : undefined;
}

class ResidualBlock {
  readonly block: Layer[];

  constructor(config: Config, key: Key) {
    const { width, attention } = config;
    this.block = [
      new BatchNorm(width),
      relu,
      new SameConv(width, width / 2, { kernel: 3, bias: false, frames: framesAfter(config) }, key.fold("narrow")),
      new BatchNorm(width / 2),
      relu,
      new SameConv(width / 2, width, { kernel: 1, bias: false }, key.fold("widen")),
      ...(attention ? [new BatchNorm(width), relu, new AxialAttention(width, key.fold("axial"))] : []),
    ];
  }

  forward(x: Tensor, mode?: Mode): Tensor {
    return x.add(sequence(this.block, x, mode));
  }
}

function residualStack(config: Config, key: Key): Layer[] {
  return [...times(config.blocks, (i) => new ResidualBlock(config, key.fold(i))), new BatchNorm(config.width), relu];
}

class Encoder {
  readonly convs: SameConv[];
  readonly conv_last: SameConv;
  readonly res_stack: Layer[];

  constructor(config: Config, key: Key) {
    const { width } = config;
    this.convs = stageStrides(config).map((stride, i) => {
      const options = { kernel: 4, stride, frames: framesAfter(config, i) };
      return new SameConv(i === 0 ? 3 : width, width, options, key.fold(i));
    });
    this.conv_last = new SameConv(width, width, { kernel: 3, frames: framesAfter(config) }, key.fold("conv_last"));
    this.res_stack = residualStack(config, key.fold("res_stack"));
  }

  /** [B, 3, T, H, W] -> [B, C, t, h, w] */
  forward(video: Tensor, mode?: Mode): Tensor {
    const small = this.convs.reduce((x, conv) => relu(conv.forward(x)), video);
    return sequence(this.res_stack, this.conv_last.forward(small), mode);
  }
}

class Decoder {
  readonly res_stack: Layer[];
  readonly convts: SameConvTranspose[];

  constructor(config: Config, key: Key) {
    const { width } = config;
    this.res_stack = residualStack(config, key.fold("res_stack"));
    this.convts = stageStrides(config).map((stride, i, stages) => {
      const options = { kernel: 4, stride, frames: framesAfter(config, Math.log2(config.stride[0]) - i - 1) };
      return new SameConvTranspose(width, i === stages.length - 1 ? 3 : width, options, key.fold(i));
    });
  }

  /** [B, C, t, h, w] -> [B, 3, T, H, W] */
  forward(hidden: Tensor, mode?: Mode): Tensor {
    const small = sequence(this.res_stack, hidden, mode);
    return this.convts.reduce((x, convt, i) => convt.forward(i === 0 ? x : relu(x)), small);
  }
}

/** VideoGPT's VQ-VAE (Yan et al., 2021). Inside it, pixels are in [-0.5, 0.5]. */
export class VideoNetwork extends QuantizedNetwork {
  readonly encoder: Encoder;
  readonly pre_vq_conv: SameConv;
  readonly codebook: Quantizer;
  readonly post_vq_conv: SameConv;
  readonly decoder: Decoder;

  constructor(config: Config, key: Key) {
    super();
    const { width, latentWidth } = config;
    this.encoder = new Encoder(config, key.fold("encoder"));
    this.pre_vq_conv = new SameConv(width, latentWidth, { kernel: 1 }, key.fold("pre_vq_conv"));
    this.codebook = createQuantizer(config.quantizer, latentWidth, key.fold("quantizer"));
    this.post_vq_conv = new SameConv(latentWidth, width, { kernel: 1 }, key.fold("post_vq_conv"));
    this.decoder = new Decoder(config, key.fold("decoder"));
  }

  get quantizer(): Quantizer {
    return this.codebook;
  }

  encode(video: Tensor, mode?: Mode): Tensor {
    return this.pre_vq_conv.forward(this.encoder.forward(video.mul(0.5), mode));
  }

  decode(latents: Tensor, mode?: Mode): Tensor {
    return this.decoder.forward(this.post_vq_conv.forward(latents), mode).mul(2);
  }
}
