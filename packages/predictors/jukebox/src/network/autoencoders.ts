import { projection, through } from "@reverie/music/parts";
import type { Conv1d } from "@reverie/nn";
import { createQuantizer, type Quantized, type Quantizer } from "@reverie/quantizers";
import type { Key, Tensor } from "@reverie/tensor";
import { factorOf, hopOf, type ResnetConfig, type VqVaeConfig } from "../config.js";
import { DownStage, dilationsOf, UpStage } from "./resnet.js";

function resnetOf(config: VqVaeConfig, level: number): ResnetConfig {
  const { multiplier } = config.levels[level];
  return { ...config, width: config.width * multiplier, depth: config.depth * multiplier };
}

/** The codes on either side that a level's encoder or decoder can look at, rounded up. */
export function reachOf(config: VqVaeConfig, level: number): number {
  const stack = dilationsOf(resnetOf(config, level)).reduce((a, b) => a + b);
  const hops = config.levels.slice(0, level + 1).flatMap((each, stage) => {
    const below = hopOf(config, stage) / factorOf(each);
    return Array.from({ length: each.downs }, (_, i) => below * each.stride ** (i + 1));
  });
  // Beside its stack, each rate has a strided convolution and at most one projection.
  return Math.ceil(hops.reduce((sum, hop) => sum + hop * (stack + 2), 1) / hopOf(config, level));
}

/** One independent autoencoder for each level, where 0 is the finest. */
export class Autoencoders {
  readonly encoders: { readonly level_blocks: DownStage[] }[];
  readonly bottleneck: { readonly level_blocks: Quantizer[] };
  readonly decoders: { readonly level_blocks: UpStage[]; readonly out: Conv1d }[];
  readonly #gain: number;

  constructor(config: VqVaeConfig, key: Key) {
    const { levels, latentWidth: width } = config;
    const stagesOf = (level: number) =>
      levels.slice(0, level + 1).map((each) => ({ ...resnetOf(config, level), ...each }));
    this.encoders = levels.map((_, level) => ({
      level_blocks: stagesOf(level).map(
        (stage, j) => new DownStage(j === 0 ? 1 : width, width, stage, key.fold("encoders").fold(level).fold(j)),
      ),
    }));
    this.bottleneck = {
      level_blocks: levels.map((_, level) =>
        createQuantizer(config.quantizer, width, key.fold("bottleneck").fold(level)),
      ),
    };
    this.decoders = levels.map((_, level) => ({
      level_blocks: stagesOf(level).map(
        (stage, j) => new UpStage(width, { ...stage, reversed: true }, key.fold("decoders").fold(level).fold(j)),
      ),
      out: projection(width, 1, key.fold("out").fold(level)),
    }));
    this.#gain = config.gain;
  }

  /** sound [B, T] -> latents [B, T / hop, E] */
  latents(sound: Tensor, level: number): Tensor {
    const input = sound.mul(this.#gain).rearrange("b t -> b 1 t");
    return through(this.encoders[level].level_blocks, input).rearrange("b e t -> b t e");
  }

  /** sound [B, T] -> vectors [B, T / hop, E] and codes [B, T / hop]. A key makes it a training pass. */
  encode(sound: Tensor, level: number, key?: Key): Quantized {
    const quantized = this.bottleneck.level_blocks[level].quantize(this.latents(sound, level), key);
    return { ...quantized, codes: quantized.codes.rearrange("b t 1 -> b t") };
  }

  /** vectors [B, t, E] -> sound [B, t · hop] */
  fromVectors(vectors: Tensor, level: number): Tensor {
    const { level_blocks: stages, out } = this.decoders[level];
    const sound = through([...stages.toReversed(), out], vectors.rearrange("b t e -> b e t"));
    return sound.rearrange("b 1 t -> b t").div(this.#gain);
  }

  /** codes [B, t] -> sound [B, t · hop] */
  decode(codes: Tensor, level: number): Tensor {
    return this.fromVectors(this.bottleneck.level_blocks[level].decode(codes.rearrange("b t -> b t 1")), level);
  }
}
