import { type ModelConfig, saveModelFolder, weightsOf } from "@reverie/checkpoint";
import {
  type ClipSize,
  type DecodeOptions,
  type DiscreteTokenizer,
  decodeVideo,
  decodeVideoLatents,
  encodeVideo,
  encodeVideoLatents,
  identityOf,
  type LatentTokenizer,
  latentGrid,
  type TokenizerSpec,
} from "@reverie/contracts";
import type { Mode } from "@reverie/nn";
import { compile, exportOnnx, full, type Key, type OnnxExport, type Tensor, variablesOf } from "@reverie/tensor";
import type { QuantizerConfig } from "./config.js";
import type { Quantized, Quantizer } from "./quantizer.js";

/** The graph of an autoencoder with a quantizer in its middle. */
export abstract class QuantizedNetwork {
  abstract get quantizer(): Quantizer;
  /** video [B, 3, T, H, W] in [-1, 1] -> latents [B, D, t, h, w] */
  abstract encode(video: Tensor, mode?: Mode): Tensor;
  /** latents [B, D, t, h, w] -> video [B, 3, T, H, W] */
  abstract decode(latents: Tensor, mode?: Mode): Tensor;

  /** latents [B, D, t, h, w] -> vectors of that shape, and codes [B, t, h, w, M]. A key makes it a training pass. */
  quantize(latents: Tensor, key?: Key): Quantized {
    const quantized = this.quantizer.quantize(latents.rearrange("b d t h w -> b t h w d"), key);
    return { ...quantized, vectors: quantized.vectors.rearrange("b t h w d -> b d t h w") };
  }

  /** codes [B, t, h, w, M] -> latents [B, D, t, h, w] */
  lookUp(codes: Tensor): Tensor {
    return this.quantizer.decode(codes).rearrange("b t h w d -> b d t h w");
  }

  /** Before training, shows the quantizer the first batch's latents, if it wants to see them. */
  async prepare(video: Tensor, key: Key, mode?: Mode): Promise<void> {
    if (!this.quantizer.prepare) return;
    const encode = compile((x: Tensor) => this.encode(x, mode).rearrange("b d t h w -> b t h w d"));
    await this.quantizer.prepare(await encode(video).finally(encode.dispose), key);
  }
}

type Settings = ModelConfig["settings"] & { readonly quantizer: QuantizerConfig };

/** Such a network as a tokenizer, for video [B, 3, T, H, W] in [-1, 1] of any length and size. */
export abstract class QuantizedTokenizer<Config extends Settings, Network extends QuantizedNetwork>
  implements DiscreteTokenizer, LatentTokenizer, AsyncDisposable
{
  readonly config: Config;
  readonly spec: DiscreteTokenizer["spec"] & LatentTokenizer["spec"];
  /** The weights, and the graph for use while tracing. */
  readonly network: Network;
  /** How its training footage was prepared. Other footage fits it best if it is treated alike. */
  preprocessing: ModelConfig["preprocessing"];
  readonly #kind: string;
  /** The same tokenizer, for one window at a time. */
  readonly #window: DiscreteTokenizer & LatentTokenizer;
  readonly #compiled = {
    encode: compile((video: Tensor) => this.network.quantize(this.network.encode(video)).codes),
    decode: compile((codes: Tensor) => this.network.decode(this.network.lookUp(codes))),
    encodeLatents: compile((video: Tensor) => this.network.encode(video)),
    decodeLatents: compile((latents: Tensor) => this.network.decode(this.network.quantize(latents).vectors)),
  };

  protected constructor(
    kind: string,
    config: Config,
    network: Network,
    geometry: Pick<TokenizerSpec, "stride" | "window" | "codebooks">,
  ) {
    const { width, codebooks, size } = network.quantizer.spec;
    this.#kind = kind;
    this.config = config;
    this.network = network;
    this.spec = {
      ...geometry,
      latentWidth: width,
      codebooks: geometry.codebooks ?? new Array<number>(codebooks).fill(size),
    };
    this.#window = { spec: this.spec, identity: () => this.identity(), ...this.#compiled };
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
    return identityOf(this.#kind, [this.spec, method, levels, beam], variablesOf(this.network).values());
  }

  /** `encoder.onnx` (video to codes) and `decoder.onnx` (codes to video), for one window of this size. */
  toOnnx(size: ClipSize): OnnxExport[] {
    const { network, spec } = this;
    const codes = full([1, ...latentGrid(spec, size), spec.codebooks.length], 0, "int32");
    const video = full([1, 3, spec.window, size.height, size.width], 0);
    return [
      exportOnnx("encoder", ({ video }) => ({ codes: network.quantize(network.encode(video)).codes }), { video }),
      exportOnnx("decoder", ({ codes }) => ({ video: network.decode(network.lookUp(codes)) }), { codes }),
    ];
  }

  /** Writes a model folder, and leaves its other files alone. Node only. */
  save(folder: string, { step }: Pick<ModelConfig, "step"> = {}): Promise<void> {
    const config = { kind: this.#kind, step, settings: this.config, preprocessing: this.preprocessing };
    return saveModelFolder(folder, config, weightsOf(variablesOf(this.network)));
  }

  async dispose(): Promise<void> {
    for (const compiled of Object.values(this.#compiled)) await compiled.dispose();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }
}
