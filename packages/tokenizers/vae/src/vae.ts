import { parseSettings, type TaskOptions } from "@reverie/base";
import { loadWeights, type ModelConfig, openModelFolder, saveModelFolder, weightsOf } from "@reverie/checkpoint";
import {
  type ClipSize,
  type DecodeOptions,
  decodeVideoLatents,
  encodeVideoLatents,
  identityOf,
  type LatentTokenizer,
  latentGrid,
} from "@reverie/contracts";
import { perFrame } from "@reverie/nn";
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
import { z } from "zod";
import { ImageSize, requireImageSize, shrinkage, VaeConfig, type VaeSettings } from "./config.js";
import { Network } from "./network.js";

const KIND = "vae";
const Trained = z.object({ size: ImageSize });

type Notes = Pick<ModelConfig, "preprocessing" | "step">;

/** An autoencoder or a VAE. It turns video [B, 3, T, H, W] in [-1, 1] into latents and back, frame by frame. */
export class Vae implements LatentTokenizer, AsyncDisposable {
  readonly config: VaeConfig;
  readonly spec: LatentTokenizer["spec"];
  /** The weights, and the graph for use while tracing. */
  readonly network: Network;
  /** How its training footage was prepared. Other footage fits it best if it is treated alike. */
  preprocessing: Notes["preprocessing"];
  /** The same tokenizer, for one frame at a time. */
  readonly #window: LatentTokenizer;
  readonly #compiled = {
    encodeLatents: compile((video: Tensor) => this.#encode(video)),
    decodeLatents: compile((latents: Tensor) => this.#decode(latents)),
  };

  /** An untrained model. */
  constructor(settings: VaeSettings, key: Key = randomKey(0)) {
    this.config = parseSettings(VaeConfig, settings, "the VAE's settings");
    this.network = new Network(this.config, key);
    const { image, latentWidth } = this.config;
    const step = shrinkage(this.config);
    this.spec = { stride: [1, image?.height ?? step, image?.width ?? step], window: 1, latentWidth };
    this.#window = { spec: this.spec, identity: () => this.identity(), ...this.#compiled };
  }

  /** Loads a model folder, from a path, a URL or an `hf:` name. */
  static async load(location: string | URL, options: TaskOptions = {}): Promise<Vae> {
    const folder = await openModelFolder(location, { ...options, kind: KIND });
    const vae = new Vae(parseSettings(VaeConfig, folder.config.settings, folder.settingsSource));
    await loadWeights(variablesOf(vae.network), folder, options);
    vae.preprocessing = folder.config.preprocessing;
    return vae;
  }

  /** The size of its training pictures; before training, that of one latent's patch. */
  get size(): ClipSize {
    const [, height, width] = this.spec.stride;
    return Trained.safeParse(this.preprocessing).data?.size ?? { width, height };
  }

  /** video -> the means of its latents, [B, D, T, h, w]. A vector latent is a grid of one. */
  encodeLatents(video: Tensor): Promise<Tensor> {
    return encodeVideoLatents(this.#window, video);
  }

  decodeLatents(latents: Tensor, options?: DecodeOptions): Promise<Tensor> {
    return decodeVideoLatents(this.#window, latents, options);
  }

  identity(): Promise<string> {
    return identityOf(KIND, [this.spec, this.config.blocks], variablesOf(this.network).values());
  }

  /** `encoder.onnx` (video to latents) and `decoder.onnx` (latents to video), for one frame of this size. */
  toOnnx(size: ClipSize = this.size): OnnxExport[] {
    const latents = full([1, this.spec.latentWidth, ...latentGrid(this.spec, size)], 0);
    const video = full([1, 3, 1, size.height, size.width], 0);
    return [
      exportOnnx("encoder", ({ video }) => ({ latents: this.#encode(video) }), { video }),
      exportOnnx("decoder", ({ latents }) => ({ video: this.#decode(latents) }), { latents }),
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

  #encode(video: Tensor): Tensor {
    requireImageSize(this.config, { width: video.shape[4], height: video.shape[3] });
    return perFrame(video, (images) => this.network.encode(images).mean);
  }

  #decode(latents: Tensor): Tensor {
    return perFrame(latents, (frames) => this.network.decode(frames));
  }
}
