import { Embedding, normalInit } from "@reverie/nn";
import { createQuantizer, type Quantizer } from "@reverie/quantizers";
import { concat, type Key, type Tensor, Variable } from "@reverie/tensor";
import { columnsOf, type SpeechConfig } from "../config.js";
import { DeconvolutionalDecoder, Encoder } from "./autoencoder.js";
import { WaveNet } from "./wavenet.js";

/** The row of the speaker table for a voice that is not named. Training gives it a share of every speaker's windows. */
export const ANY_SPEAKER = 0;

/** Standardizes features [..., F]. It starts as the identity. */
export class Scaler {
  readonly mean: Variable;
  readonly deviation: Variable;

  constructor(columns: number) {
    this.mean = new Variable([columns]);
    this.deviation = new Variable([columns], { initial: 1 });
  }

  apply(features: Tensor): Tensor {
    return features.sub(this.mean).div(this.deviation);
  }

  undo(standardized: Tensor): Tensor {
    return standardized.mul(this.deviation).add(this.mean);
  }
}

/** The weights, and the graph for use while tracing. Time comes before channels at its boundary. */
export class SpeechNetwork {
  readonly inputScaler: Scaler;
  readonly outputScaler: Scaler;
  readonly encoder: Encoder;
  readonly quantizer: Quantizer;
  /** [1 + speakers, S] */
  readonly speakers?: Embedding;
  readonly decoder: DeconvolutionalDecoder;
  readonly wavenet?: WaveNet;

  constructor(config: SpeechConfig, speakers: number, key: Key) {
    const { input, output, latentWidth, speakerWidth } = config;
    this.inputScaler = new Scaler(columnsOf(input));
    this.outputScaler = new Scaler(columnsOf(output));
    this.encoder = new Encoder(config, key.fold("encoder"));
    this.quantizer = createQuantizer(config.quantizer, latentWidth, key.fold("quantizer"));
    if (speakerWidth > 0) {
      this.speakers = new Embedding(1 + speakers, speakerWidth, { init: normalInit(1) }, key.fold("speakers"));
    }
    this.decoder = new DeconvolutionalDecoder(config, key.fold("decoder"));
    if (config.decoder === "wavenet") {
      this.wavenet = new WaveNet(config.wavenet, latentWidth + speakerWidth, key.fold("wavenet"));
    }
  }

  /** features [B, 2t − 1, F] -> latents [B, t, D] */
  encode(features: Tensor): Tensor {
    return this.encoder
      .forward(this.inputScaler.apply(features).rearrange("b t f -> b f t"))
      .rearrange("b d t -> b t d");
  }

  /** vectors [B, t, D], rows of the speaker table int32 [B] -> what both decoders take, [B, t, D + S] */
  condition(vectors: Tensor, speakers: Tensor): Tensor {
    const voices = this.speakers?.forward(speakers).rearrange("b s -> b 1 s");
    return voices ? concat([vectors, voices.broadcastTo(voices.shape.with(1, vectors.shape[1]))], 2) : vectors;
  }

  /** condition [B, t, D + S] -> standardized features [B, 2t − 1, F] */
  decode(condition: Tensor): Tensor {
    return this.decoder.forward(condition.rearrange("b t d -> b d t")).rearrange("b f t -> b t f");
  }
}
