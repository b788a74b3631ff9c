import type { TokenizerSpec } from "@reverie/contracts";
import { BatchNorm, Conv3d, type Init, type Mode, perFrame, uniformInit, upsample } from "@reverie/nn";
import { createQuantizer, QuantizedNetwork, type Quantizer } from "@reverie/quantizers";
import { concat, type Key, silu, type Tensor } from "@reverie/tensor";
import { Decoder, Encoder } from "@reverie/vqgan/network";
import type { CausalConfig } from "./config.js";

/** Passes on the mean of the newest frames. With random kernels, little of the picture gets through the stack at first. */
function nearIdentity(width: number, side: number, newest: number): Init {
  return (values, random, fanIn) => {
    const [kernel, taps] = [uniformInit(0.5 / Math.sqrt(fanIn))(values, random, fanIn), fanIn / width];
    for (let channel = 0; channel < width; channel++) {
      const centre = channel * fanIn + (channel + 1) * taps - (side ** 2 + 1) / 2;
      for (let age = 0; age < newest; age++) kernel[centre - age * side ** 2] += 1 / newest;
    }
    return kernel;
  };
}

/** Sees no later latent frame. Two frames of zeros go in front, whatever the kernel's length. */
function causalConv(width: number, [frames, side]: readonly number[], stride: number, key: Key): Conv3d {
  const around = (side - 1) / 2;
  const options = { kernel: [frames, side, side], stride: [stride, 1, 1], padding: [[2, 0], around, around] } as const;
  return new Conv3d(width, width, { ...options, init: nearIdentity(width, side, stride) }, key);
}

class TimeBlock {
  readonly norm1: BatchNorm;
  readonly conv1: Conv3d;
  readonly norm2: BatchNorm;
  readonly conv2: Conv3d;

  constructor(width: number, key: Key) {
    [this.norm1, this.norm2] = [new BatchNorm(width), new BatchNorm(width)];
    [this.conv1, this.conv2] = [1, 2].map((i) => causalConv(width, [3, 3], 1, key.fold(i)));
  }

  forward(x: Tensor, mode?: Mode): Tensor {
    const hidden = this.conv1.forward(silu(this.norm1.forward(x, mode)));
    return x.add(this.conv2.forward(silu(this.norm2.forward(hidden, mode))));
  }
}

/** The layers that mix frames, at the latents' width. Each of `time_conv` halves or doubles their number. */
class TimeStack {
  readonly time_conv: Conv3d[];
  readonly time_res_stack: TimeBlock[];
  readonly #direction: "down" | "up";

  constructor({ latentWidth, timeStride, blocks }: CausalConfig, direction: "down" | "up", key: Key) {
    const [frames, stride] = direction === "down" ? [4, 2] : [3, 1];
    this.time_conv = Array.from({ length: Math.log2(timeStride) }, (_, i) =>
      causalConv(latentWidth, [frames, 3], stride, key.fold("conv").fold(i)),
    );
    this.time_res_stack = Array.from({ length: blocks }, (_, i) => new TimeBlock(latentWidth, key.fold(i)));
    this.#direction = direction;
  }

  /** [B, D, T, h, w] -> [B, D, T / timeStride or T · timeStride, h, w] */
  forward(input: Tensor, mode?: Mode): Tensor {
    const mix = (x: Tensor): Tensor => this.time_res_stack.reduce((y, block) => block.forward(y, mode), x);
    if (this.#direction === "down") return mix(this.time_conv.reduce((x, conv) => silu(conv.forward(x)), input));
    return this.time_conv.reduce((x, conv) => silu(conv.forward(upsample(x, [2, 1, 1]))), mix(input));
  }
}

/** Emu3's vision tokenizer (Wang et al., 2024): a VQGAN on each frame, with causal layers in time around its codes. */
export class CausalNetwork extends QuantizedNetwork {
  readonly encoder: Encoder;
  readonly time_encoder: TimeStack;
  readonly quant_conv: Conv3d;
  readonly quantizer: Quantizer;
  readonly post_quant_conv: Conv3d;
  readonly time_decoder: TimeStack;
  readonly decoder: Decoder;
  readonly geometry: TokenizerSpec;

  constructor(config: CausalConfig, key: Key) {
    super();
    const { latentWidth, fold, multipliers, timeStride, window } = config;
    const blocks = { ...config, bottleneck: latentWidth, middleAttention: true, dropout: 0 };
    this.encoder = new Encoder(blocks, key.fold("encoder"));
    this.time_encoder = new TimeStack(config, "down", key.fold("time_encoder"));
    this.quant_conv = causalConv(latentWidth, [3, 1], 1, key.fold("quant_conv"));
    this.quantizer = createQuantizer(config.quantizer, latentWidth, key.fold("quantizer"));
    this.post_quant_conv = causalConv(latentWidth, [3, 1], 1, key.fold("post_quant_conv"));
    this.time_decoder = new TimeStack(config, "up", key.fold("time_decoder"));
    this.decoder = new Decoder({ ...blocks, conditionWidth: latentWidth }, key.fold("decoder"));
    const side = fold * 2 ** (multipliers.length - 1);
    this.geometry = { stride: [timeStride, side, side], window };
  }

  /** A single frame stands for a whole latent frame of copies of itself. */
  encode(video: Tensor, mode?: Mode): Tensor {
    const frames = perFrame(video, (images) => this.encoder.forward(images, mode));
    const whole = video.shape[2] === 1 ? upsample(frames, [this.geometry.stride[0], 1, 1]) : frames;
    return this.quant_conv.forward(this.time_encoder.forward(whole, mode));
  }

  /** With `frames`, only the first so many are drawn. */
  decode(latents: Tensor, mode?: Mode, frames?: number): Tensor {
    // The codes' vectors condition every norm, after the same layers in time as the features.
    const both = this.time_decoder.forward(concat([this.post_quant_conv.forward(latents), latents], 0), mode);
    const [features, condition] = both.slice(2, 0, frames).split(2, 0);
    return perFrame(features, (images) =>
      this.decoder.forward(images, mode, condition.rearrange("b d t h w -> (b t) d h w")),
    );
  }
}
