// TechnoGen's autoencoder. Layers are named by their places in its sequences.
import { Conv1d, ConvTranspose1d, normalInit, zeros } from "@reverie/nn";
import { createQuantizer, type Quantized, type Quantizer } from "@reverie/quantizers";
import { type Key, leakyRelu, type Tensor } from "@reverie/tensor";
import type { MusicConfig } from "../config.js";
import { downsampling, projection, type SoundLayer, through, upsampling } from "./layers.js";

const SLOPE = 0.01;

/** The frames on either side that the encoder or the decoder can look at, whatever the strides. */
export const REACH = 6;

class Unit implements SoundLayer {
  readonly model: { readonly 1: Conv1d; readonly 3: Conv1d };

  constructor({ width, innerWidth }: MusicConfig, key: Key) {
    this.model = {
      1: new Conv1d(width, innerWidth, { kernel: 3, padding: 1 }, key.fold(1)),
      3: new Conv1d(innerWidth, width, { kernel: 1, init: zeros }, key.fold(3)),
    };
  }

  forward(x: Tensor): Tensor {
    return x.add(this.model[3].forward(leakyRelu(this.model[1].forward(leakyRelu(x, SLOPE)), SLOPE)));
  }
}

type Layers = { readonly model: readonly (SoundLayer | readonly SoundLayer[])[] };

export class Codec {
  readonly encoder: Layers;
  readonly quantizer: Quantizer;
  readonly decoder: Layers;
  readonly #gain: number;

  constructor(config: MusicConfig, key: Key) {
    const { strides, width, latentWidth } = config;
    const [encoding, decoding] = [key.fold("encoder"), key.fold("decoder")];
    const down = strides.map((stride, i) => [
      downsampling(i === 0 ? 1 : width, width, stride, encoding.fold(i)),
      new Unit(config, encoding.fold(i).fold("unit")),
    ]);
    const up = strides.map((stride, i) => [
      new Unit(config, decoding.fold(i).fold("unit")),
      upsampling(width, i === 0 ? 1 : width, stride, decoding.fold(i)),
    ]);
    const entry = { kernel: 3, padding: 1, init: normalInit((3 * latentWidth) ** -0.5) };
    this.encoder = { model: [...down, projection(width, latentWidth, encoding.fold("out"))] };
    this.quantizer = createQuantizer(config.quantizer, latentWidth, key.fold("quantizer"));
    this.decoder = { model: [new ConvTranspose1d(latentWidth, width, entry, decoding.fold("in")), ...up.reverse()] };
    this.#gain = config.gain;
  }

  /** The quantizer's entries [M, K, D] for a prior, scaled so that the first codebook's are of unit size. */
  entries(): Tensor {
    const entries = this.quantizer.entries?.();
    if (!entries) throw new Error("a residual quantizer has entries");
    return entries.div(entries.slice(0, 0, 1).square().mean().add(1e-12).sqrt());
  }

  /** sound [B, T] -> [B, T / hop, D] */
  latents(sound: Tensor): Tensor {
    return through(this.encoder.model.flat(), sound.mul(this.#gain).rearrange("b t -> b 1 t")).rearrange(
      "b d t -> b t d",
    );
  }

  /** sound [B, T] -> vectors [B, T / hop, D] and codes [B, T / hop, M]. A key makes it a training pass. */
  encode(sound: Tensor, key?: Key): Quantized {
    return this.quantizer.quantize(this.latents(sound), key);
  }

  /** vectors [B, t, D] -> sound [B, t · hop] */
  fromVectors(vectors: Tensor): Tensor {
    const sound = through(this.decoder.model.flat(), vectors.rearrange("b t d -> b d t"));
    return sound.rearrange("b 1 t -> b t").div(this.#gain);
  }

  /** codes [B, t, M] -> sound [B, t · hop] */
  decode(codes: Tensor): Tensor {
    return this.fromVectors(this.quantizer.decode(codes));
  }
}
