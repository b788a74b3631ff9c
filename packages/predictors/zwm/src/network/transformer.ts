import { Embedding, Linear, type Rotation } from "@reverie/nn";
import type { Key, Tensor } from "@reverie/tensor";
import { gridSide, patchCount, patchLength, type ZwmConfig } from "../config.js";
import { Block, init, Norm, type Taps } from "./blocks.js";
import { rotationAt } from "./rotary.js";

/** The embeddings and blocks that all variants share. A slot's position is n in the first frame, N + n in the second. */
export class Transformer {
  readonly token_embedding: Linear;
  readonly positional_embedding?: Embedding;
  readonly channel_embedding?: Embedding;
  readonly h: readonly Block[];
  readonly ln_f: Norm;
  readonly #config: ZwmConfig;

  constructor(config: ZwmConfig, key: Key) {
    const { width, layers, rotary } = config;
    this.token_embedding = new Linear(patchLength(config), width, { init }, key.fold("token"));
    if (rotary) this.channel_embedding = new Embedding(2, width, { init }, key.fold("channel"));
    else this.positional_embedding = new Embedding(2 * patchCount(config), width, { init }, key.fold("position"));
    this.h = Array.from({ length: layers }, (_, i) => new Block(config, key.fold(i)));
    this.ln_f = new Norm(config);
    this.#config = config;
  }

  /** patches [B, T, P]; positions and channels int32 [B, T] -> [B, T, D] */
  embed(patches: Tensor, positions: Tensor, channels: Tensor): Tensor {
    const added = this.positional_embedding?.forward(positions) ?? this.channel_embedding?.forward(channels);
    return this.token_embedding.forward(patches).add(added ?? 0);
  }

  /** positions int32 [B, T]; `gap` is the time of the second frame, a number or [B] */
  rotation(positions: Tensor, gap: Tensor | number): Rotation {
    const config = this.#config;
    const count = patchCount(config);
    const later = typeof gap === "number" ? gap : gap.reshape([-1, 1]);
    const times = positions.div(count).cast("float32").mul(later);
    return rotationAt(positions.mod(count), times, gridSide(config), config.width / config.heads);
  }

  /** [B, T, D] -> [B, T, D], after the final norm */
  forward(x: Tensor, rotation?: Rotation, taps?: Taps): Tensor {
    return this.ln_f.forward(this.h.reduce((stream, block) => block.forward(stream, rotation, taps), x));
  }
}
