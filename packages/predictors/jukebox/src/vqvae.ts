import type { TaskOptions } from "@reverie/base";
import { identityOf, requireCodeRange } from "@reverie/contracts";
import { decodeInPieces, encodeInPieces, type Geometry } from "@reverie/music/parts";
import { compile, type Key, type Tensor, variablesOf } from "@reverie/tensor";
import { hopOf, type Level, numberOf, type VqVaeConfig } from "./config.js";
import { Autoencoders, reachOf } from "./network/autoencoders.js";

/** Turns one channel of sound, of any length, into the codes of a level and back. */
export class JukeboxVqVae {
  readonly config: VqVaeConfig;
  /** The weights, and the graph for use while tracing. */
  readonly network: Autoencoders;
  readonly #encode = compile((sound: Tensor, level: number) => this.network.encode(sound, level).codes);
  readonly #decode = compile((codes: Tensor, level: number) =>
    this.network.decode(codes.rearrange("b t 1 -> b t"), level),
  );

  constructor(config: VqVaeConfig, key: Key) {
    this.config = config;
    this.network = new Autoencoders(config, key);
  }

  /** Entries in each level's codebook. */
  get size(): number {
    return this.network.bottleneck.level_blocks[0].spec.size;
  }

  /** Samples in one code. */
  hop(level: Level): number {
    return hopOf(this.config, numberOf(level));
  }

  /** Silence fills up the last code. */
  async encode(samples: Float32Array, level: Level, options: TaskOptions = {}): Promise<Int32Array> {
    return encodeInPieces(samples, this.#geometry(level), (sound) => this.#encode(sound, numberOf(level)), options);
  }

  async decode(codes: Int32Array, level: Level, options: TaskOptions = {}): Promise<Float32Array> {
    requireCodeRange(codes, [this.size], "codes");
    return decodeInPieces(codes, this.#geometry(level), (part) => this.#decode(part, numberOf(level)), options);
  }

  /** Text that changes whenever the codes would. */
  identity(): Promise<string> {
    const { levels, gain } = this.config;
    return identityOf("jukebox", [levels, gain], variablesOf(this.network).values());
  }

  async dispose(): Promise<void> {
    await Promise.all([this.#encode.dispose(), this.#decode.dispose()]);
  }

  #geometry(level: Level): Geometry {
    return { hop: this.hop(level), reach: reachOf(this.config, numberOf(level)), codebooks: 1 };
  }
}
