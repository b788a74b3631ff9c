import {
  averagePool,
  BatchNorm,
  Conv2d,
  GroupNorm,
  type Mode,
  MultiheadAttention,
  perFrame,
  upsample,
} from "@reverie/nn";
import { createQuantizer, QuantizedNetwork, type Quantizer } from "@reverie/quantizers";
import { type Key, leakyRelu, silu, type Tensor, tanh } from "@reverie/tensor";
import type { ConfigOf } from "../config.js";
import { type Layer, sequence, times } from "./layers.js";

type Config = ConfigOf<"river">;

const KEEP_SIZE = { kernel: 3, padding: 1 };
const BEFORE_NORM = { ...KEEP_SIZE, bias: false };

const activate = (x: Tensor): Tensor => leakyRelu(x, 0.2);

/** 32 groups, or as many of them as divide a narrow layer: `n & -n` is the largest power of two that divides n. */
const groupNorm = (width: number): GroupNorm => new GroupNorm(Math.min(32, width & -width), width, { epsilon: 1e-6 });

class ResidualBlock {
  readonly conv1: Conv2d;
  readonly bn1: GroupNorm;
  readonly conv2: Conv2d;
  readonly bn2: GroupNorm;
  readonly downsample: Layer[];
  readonly #pool: (x: Tensor) => Tensor;

  constructor(inputs: number, outputs: number, stride: number, key: Key) {
    this.#pool = (x) => (stride === 1 ? x : averagePool(x, { kernel: stride }));
    this.conv1 = new Conv2d(inputs, outputs, BEFORE_NORM, key.fold("conv1"));
    this.bn1 = groupNorm(outputs);
    this.conv2 = new Conv2d(outputs, outputs, BEFORE_NORM, key.fold("conv2"));
    this.bn2 = groupNorm(outputs);
    this.downsample =
      inputs === outputs && stride === 1
        ? []
        : [new Conv2d(inputs, outputs, { kernel: 1, bias: false }, key.fold("skip")), this.#pool, groupNorm(outputs)];
  }

  forward(x: Tensor): Tensor {
    const main = sequence([this.conv1, this.#pool, this.bn1, activate, this.conv2, this.bn2], x);
    return activate(main.add(sequence(this.downsample, x)));
  }
}

/** What the encoder and the decoder share: attention at the lowest resolution, and the layers at both ends. */
abstract class Half {
  readonly conv_in: Conv2d;
  readonly pre_attn_residual: ResidualBlock;
  readonly attn_norm: GroupNorm;
  readonly attn: MultiheadAttention;
  readonly post_attn_residual: ResidualBlock;
  readonly out_norm: GroupNorm;
  readonly out_conv: Conv2d;

  constructor(widths: { input: number; first: number; core: number; last: number; output: number }, key: Key) {
    const { input, first, core, last, output } = widths;
    this.conv_in = new Conv2d(input, first, KEEP_SIZE, key.fold("conv_in"));
    this.pre_attn_residual = new ResidualBlock(core, core, 1, key.fold("pre_attn_residual"));
    this.attn_norm = groupNorm(core);
    this.attn = new MultiheadAttention(core, { heads: 1 }, key.fold("attn"));
    this.post_attn_residual = new ResidualBlock(core, core, 1, key.fold("post_attn_residual"));
    this.out_norm = groupNorm(last);
    this.out_conv = new Conv2d(last, output, KEEP_SIZE, key.fold("out_conv"));
  }

  core(input: Tensor): Tensor {
    const x = this.pre_attn_residual.forward(input);
    const mixed = this.attn.forward(this.attn_norm.forward(x).rearrange("b c h w -> b (h w) c"));
    return this.post_attn_residual.forward(x.add(mixed.rearrange("b (h w) c -> b c h w", { h: x.shape[2] })));
  }

  head(x: Tensor): Tensor {
    return this.out_conv.forward(silu(this.out_norm.forward(x)));
  }
}

class Encoder extends Half {
  readonly residuals: ResidualBlock[];

  constructor({ width, stride, latentWidth }: Config, key: Key) {
    const core = width * stride;
    super({ input: 3, first: width, core, last: core, output: latentWidth }, key);
    this.residuals = times(Math.log2(stride), (i) => new ResidualBlock(width << i, width << (i + 1), 2, key.fold(i)));
  }

  forward(images: Tensor): Tensor {
    return this.head(this.core(sequence(this.residuals, this.conv_in.forward(images))));
  }
}

class Upsample {
  readonly conv: Conv2d;
  readonly norm: BatchNorm;

  constructor(width: number, key: Key) {
    this.conv = new Conv2d(width, width, BEFORE_NORM, key);
    this.norm = new BatchNorm(width);
  }

  forward(x: Tensor, mode?: Mode): Tensor {
    return activate(this.norm.forward(this.conv.forward(upsample(x, 2)), mode));
  }
}

class Decoder extends Half {
  readonly residuals: [ResidualBlock, Upsample][];

  constructor({ width, stride, latentWidth }: Config, key: Key) {
    const core = width * stride;
    super({ input: latentWidth, first: core, core, last: width, output: 3 }, key);
    this.residuals = times(Math.log2(stride), (i) => [
      new ResidualBlock(core >> i, core >> (i + 1), 1, key.fold(i)),
      new Upsample(core >> (i + 1), key.fold(i).fold("upsample")),
    ]);
  }

  forward(latents: Tensor, mode?: Mode): Tensor {
    return tanh(this.head(sequence(this.residuals.flat(), this.core(this.conv_in.forward(latents)), mode)));
  }
}

/** The image VQ-VAE of RIVER (Davtyan et al., 2023). */
export class RiverNetwork extends QuantizedNetwork {
  readonly encoder: Encoder;
  readonly vector_quantizer: Quantizer;
  readonly decoder: Decoder;

  constructor(config: Config, key: Key) {
    super();
    this.encoder = new Encoder(config, key.fold("encoder"));
    this.vector_quantizer = createQuantizer(config.quantizer, config.latentWidth, key.fold("quantizer"));
    this.decoder = new Decoder(config, key.fold("decoder"));
  }

  get quantizer(): Quantizer {
    return this.vector_quantizer;
  }

  encode(video: Tensor): Tensor {
    return perFrame(video, (images) => this.encoder.forward(images));
  }

  decode(latents: Tensor, mode?: Mode): Tensor {
    return perFrame(latents, (images) => this.decoder.forward(images, mode));
  }
}
