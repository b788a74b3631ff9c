import { Backdrop, Linear } from "@reverie/nn";
import type { Key, Tensor } from "@reverie/tensor";
import type { TextToVideoConfig } from "../config.js";
import { ConvolutionalOptics } from "./convolutional.js";
import type { Network } from "./network.js";
import type { Lens, Optics } from "./parts.js";
import { Tracker } from "./tracker.js";

export interface Verdict {
  /** [B]: positive for a real clip of its own sentence. */
  readonly logits: Tensor;
  /** [B, B]: how well each clip fits each sentence. */
  readonly fits: Tensor;
}

/** Scores a view by itself, plus its projection on the sentence (Miyato and Koyama, 2018). */
export class Judge {
  readonly realism: Linear;
  readonly projection: Linear;
  readonly matching: Linear;
  readonly #lens: Lens;

  constructor(lens: Lens, textWidth: number, key: Key) {
    this.realism = new Linear(lens.width, 1, {}, key.fold("realism"));
    this.projection = new Linear(lens.width, textWidth, {}, key.fold("projection"));
    this.matching = new Linear(lens.width, textWidth, {}, key.fold("matching"));
    this.#lens = lens;
  }

  /** view [B, ...], text [B, textWidth] */
  forward(view: Tensor, text: Tensor): Verdict {
    const features = this.#lens.forward(view);
    const sentence = text.div(Math.sqrt(text.shape[1]));
    return {
      logits: this.realism.forward(features).reshape([-1]).add(this.projection.forward(features).mul(sentence).sum(1)),
      fits: this.matching.forward(features).matmul(sentence, { transposeB: true }),
    };
  }
}

/** One judge for each view of a clip. Every judge sees the sentence. */
export class Discriminator {
  readonly optics: Optics;
  readonly judges: readonly Judge[];

  constructor(config: TextToVideoConfig, { backdrop = new Backdrop(config.size) }: Network, key: Key) {
    const { network } = config;
    this.optics =
      network.kind === "sprite"
        ? new Tracker({ ...config, network }, backdrop, key.fold("optics"))
        : new ConvolutionalOptics({ ...config, network }, key.fold("optics"));
    this.judges = this.optics.lenses.map((lens, i) => new Judge(lens, config.textWidth, key.fold(i)));
  }
}
