import { type Conv2d, type Mode, perFrame, within } from "@reverie/nn";
import { createQuantizer, QuantizedNetwork, type Quantizer } from "@reverie/quantizers";
import type { Key, Tensor } from "@reverie/tensor";
import type { VqGanConfig } from "../config.js";
import { sameConv } from "./blocks.js";
import { Decoder } from "./decoder.js";
import { Encoder } from "./encoder.js";

/** The autoencoder of Esser, Rombach and Ommer (2021). Its fields spell the names in their checkpoints. */
export class Network extends QuantizedNetwork {
  readonly encoder: Encoder;
  readonly quant_conv: Conv2d;
  readonly quantizer: Quantizer;
  readonly post_quant_conv: Conv2d;
  readonly decoder: Decoder;

  constructor(config: VqGanConfig, key: Key) {
    super();
    const { bottleneck, latentWidth } = config;
    this.encoder = new Encoder(config, key.fold("encoder"));
    this.quant_conv = sameConv(bottleneck, latentWidth, 1, key.fold("quant_conv"));
    this.quantizer = createQuantizer(config.quantizer, latentWidth, key.fold("quantizer"));
    this.post_quant_conv = sameConv(latentWidth, bottleneck, 1, key.fold("post_quant_conv"));
    this.decoder = new Decoder(config, key.fold("decoder"));
  }

  encode(video: Tensor, mode?: Mode): Tensor {
    return perFrame(video, (images) => this.quant_conv.forward(this.encoder.forward(images, within(mode, "encoder"))));
  }

  decode(latents: Tensor, mode?: Mode): Tensor {
    return perFrame(latents, (z) => this.decoder.forward(this.post_quant_conv.forward(z), within(mode, "decoder")));
  }
}
