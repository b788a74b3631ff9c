import { Backdrop } from "@reverie/nn";
import type { Key, Tensor } from "@reverie/tensor";
import type { TextToVideoConfig } from "../config.js";
import { ConvolutionalGenerator } from "./convolutional.js";
import type { Generator } from "./parts.js";
import { SpriteGenerator } from "./sprite.js";
import { TextEncoder } from "./text.js";

/** All that is saved, and that making a clip needs. */
export class Network {
  readonly text: TextEncoder;
  readonly generator: Generator;
  /** Only a sprite has one. */
  readonly backdrop?: Backdrop;

  constructor(config: TextToVideoConfig, words: number, key: Key) {
    const { network } = config;
    this.text = new TextEncoder(words, config.textWidth, key.fold("text"));
    if (network.kind === "sprite") {
      this.backdrop = new Backdrop(config.size);
      this.generator = new SpriteGenerator({ ...config, network }, this.backdrop, key.fold("generator"));
    } else {
      this.generator = new ConvolutionalGenerator({ ...config, network }, key.fold("generator"));
    }
  }

  /** noise [B, noiseWidth], int32 tokens [B, L] -> [B, 3, T, H, W] */
  forward(noise: Tensor, tokens: Tensor): Tensor {
    return this.generator.forward(noise, this.text.forward(tokens));
  }
}
