import { parseSettings, type TaskOptions } from "@reverie/base";
import {
  type Checkpoint,
  isModelFolder,
  loadWeights,
  type ModelConfig,
  openCheckpoint,
  openModelFolder,
  saveModelFolder,
  type WeightSource,
  weightsOf,
} from "@reverie/checkpoint";
import {
  type DecodeOptions,
  type DiscreteTokenizer,
  decodeVideo,
  decodeVideoLatents,
  encodeVideo,
  encodeVideoLatents,
  identityOf,
  type LatentTokenizer,
  latentGrid,
} from "@reverie/contracts";
import {
  compile,
  exportOnnx,
  full,
  type Key,
  type OnnxExport,
  randomKey,
  type Tensor,
  variablesOf,
} from "@reverie/tensor";
import { geometryOf, VqVaeConfig, type VqVaeSettings } from "./config.js";
import { importVqVae } from "./import.js";
import { createNetwork } from "./network/create.js";
import type { Network } from "./network/network.js";

const KIND = "vqvae";

type Notes = Pick<ModelConfig, "preprocessing" | "step">;

/** Turns video [B, 3, T, H, W] in [-1, 1], of any length and size, into codes or latents and back. */
export class VqVae implements DiscreteTokenizer, LatentTokenizer, AsyncDisposable {
  readonly config: VqVaeConfig;
  readonly spec: DiscreteTokenizer["spec"] & LatentTokenizer["spec"];
  /** The weights, and the graph for use while tracing. */
  readonly network: Network;
  /** How its training footage was prepared. Other footage fits it best if it is treated alike. */
  preprocessing: Notes["preprocessing"];
  /** The same tokenizer, for one window at a time. */
  readonly #window: DiscreteTokenizer & LatentTokenizer;
  readonly #compiled = {
    encode: compile((video: Tensor) => this.network.quantize(this.network.encode(video)).codes),
    decode: compile((codes: Tensor) => this.network.decode(this.network.lookUp(codes))),
    encodeLatents: compile((video: Tensor) => this.network.encode(video)),
    decodeLatents: compile((latents: Tensor) => this.network.decode(this.network.quantize(latents).vectors)),
  };

  /** An untrained model. */
  constructor(settings: VqVaeSettings, key: Key = randomKey(0)) {
    this.config = parseSettings(VqVaeConfig, settings, "the VQ-VAE's settings");
    this.network = createNetwork(this.config, key);
    const { width, codebooks, size } = this.network.quantizer.spec;
    this.spec = { ...geometryOf(this.config), latentWidth: width, codebooks: new Array<number>(codebooks).fill(size) };
    this.#window = { spec: this.spec, identity: () => this.identity(), ...this.#compiled };
  }

  /** Loads a model folder or an original's checkpoint, from a path, a URL or an `hf:` name. */
  static async load(location: string | URL, options: TaskOptions = {}): Promise<VqVae> {
    if (!(await isModelFolder(location, options)))
      return VqVae.import(await openCheckpoint(location, options), options);
    const folder = await openModelFolder(location, { ...options, kind: KIND });
    const config = parseSettings(VqVaeConfig, folder.config.settings, folder.settingsSource);
    return new VqVae(config).#fill(folder, folder.config, options);
  }

  /** The VQ-VAE in an original's checkpoint: its own, or that of a VideoGPT prior or a RIVER model. */
  static async import(checkpoint: Checkpoint, options: TaskOptions = {}): Promise<VqVae> {
    const imported = importVqVae(checkpoint);
    return new VqVae(parseSettings(VqVaeConfig, imported.settings, imported.location)).#fill(
      imported,
      imported,
      options,
    );
  }

  async #fill(source: WeightSource, { preprocessing }: Notes, options: TaskOptions): Promise<VqVae> {
    await loadWeights(variablesOf(this.network), source, options);
    this.preprocessing = preprocessing;
    return this;
  }

  /** video -> codes [B, t, h, w, M] */
  encode(video: Tensor): Promise<Tensor> {
    return encodeVideo(this.#window, video);
  }

  decode(codes: Tensor, options?: DecodeOptions): Promise<Tensor> {
    return decodeVideo(this.#window, codes, options);
  }

  /** video -> latents [B, D, t, h, w], not yet quantized */
  encodeLatents(video: Tensor): Promise<Tensor> {
    return encodeVideoLatents(this.#window, video);
  }

  /** Quantizes the latents first, since the decoder knows no others. */
  decodeLatents(latents: Tensor, options?: DecodeOptions): Promise<Tensor> {
    return decodeVideoLatents(this.#window, latents, options);
  }

  /** codes [..., M] -> [..., D], also while tracing */
  vectors(codes: Tensor): Tensor {
    return this.network.quantizer.decode(codes);
  }

  identity(): Promise<string> {
    const { method, levels, beam } = this.config.quantizer;
    return identityOf(KIND, [this.spec, method, levels, beam], variablesOf(this.network).values());
  }

  /** `encoder.onnx` (video to codes) and `decoder.onnx` (codes to video), for one window of this size. */
  toOnnx(size: { readonly width: number; readonly height: number }): OnnxExport[] {
    const { network, spec } = this;
    const codes = full([1, ...latentGrid(spec, size), spec.codebooks.length], 0, "int32");
    const video = full([1, 3, spec.window, size.height, size.width], 0);
    return [
      exportOnnx("encoder", ({ video }) => ({ codes: network.quantize(network.encode(video)).codes }), { video }),
      exportOnnx("decoder", ({ codes }) => ({ video: network.decode(network.lookUp(codes)) }), { codes }),
    ];
  }

  /** Writes a model folder, and leaves its other files alone. Node only. */
  save(folder: string, { step }: Pick<Notes, "step"> = {}): Promise<void> {
    const config = { kind: KIND, step, settings: this.config, preprocessing: this.preprocessing };
    return saveModelFolder(folder, config, weightsOf(variablesOf(this.network)));
  }

  async dispose(): Promise<void> {
    for (const compiled of Object.values(this.#compiled)) await compiled.dispose();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }
}
