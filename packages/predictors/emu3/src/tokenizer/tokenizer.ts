import { parseSettings, type TaskOptions } from "@reverie/base";
import { isModelFolder, loadWeights, openCheckpoint, openModelFolder, type WeightSource } from "@reverie/checkpoint";
import { latentGrid, requireCodeRange } from "@reverie/contracts";
import { QuantizedTokenizer } from "@reverie/quantizers";
import { compile, type Key, randomKey, type Tensor, variablesOf } from "@reverie/tensor";
import { CausalNetwork } from "./causal.js";
import { TokenizerConfig, type TokenizerSettings } from "./config.js";
import { importTokenizer } from "./import.js";
import { SpriteNetwork } from "./sprite.js";

const KIND = "emu3vq";

/** Turns images and video [B, 3, T, H, W] in [-1, 1] into codes and back. It fits any of Reverie's priors. */
export class Emu3Tokenizer extends QuantizedTokenizer<TokenizerConfig, CausalNetwork | SpriteNetwork> {
  readonly #encodeImages = compile((images: Tensor) => this.network.quantize(this.network.encode(images)).codes);
  readonly #decodeImages = compile((codes: Tensor) => this.network.decode(this.network.lookUp(codes), undefined, 1));

  /** An untrained model. */
  constructor(settings: TokenizerSettings, key: Key = randomKey(0)) {
    const config = parseSettings(TokenizerConfig, settings, "the tokenizer's settings");
    const network = config.architecture === "causal" ? new CausalNetwork(config, key) : new SpriteNetwork(config, key);
    super(KIND, config, network, network.geometry);
  }

  /** Loads a model folder, or the tokenizer of an Emu3 in Hugging Face's layout, from a path, a URL or an `hf:` name. */
  static async load(location: string | URL, options: TaskOptions = {}): Promise<Emu3Tokenizer> {
    if (!(await isModelFolder(location, options)))
      return Emu3Tokenizer.import(await openCheckpoint(location, options), options);
    const stored = await openModelFolder(location, { ...options, kind: KIND });
    const tokenizer = new Emu3Tokenizer(parseSettings(TokenizerConfig, stored.config.settings, stored.settingsSource));
    tokenizer.preprocessing = stored.config.preprocessing;
    await loadWeights(variablesOf(tokenizer.network), stored, options);
    return tokenizer;
  }

  /** The original has no `window`: it encodes a clip whole. Default: two latent frames. */
  static async import(
    checkpoint: WeightSource,
    options: TaskOptions & { readonly window?: number } = {},
  ): Promise<Emu3Tokenizer> {
    const { settings, ...source } = await importTokenizer(checkpoint, options);
    const tokenizer = new Emu3Tokenizer(settings);
    await loadWeights(variablesOf(tokenizer.network), source, { ...options, optional: /num_batches_tracked$/ });
    return tokenizer;
  }

  /** images [B, 3, 1, H, W] -> codes [B, 1, h, w, M]. Each is encoded whole, and at the cost of one frame. */
  async encodeImages(images: Tensor): Promise<Tensor> {
    latentGrid(this.spec, { height: images.shape[3], width: images.shape[4] });
    return this.#encodeImages(images);
  }

  /** codes [B, 1, h, w, M] -> images [B, 3, 1, H, W] */
  async decodeImages(codes: Tensor): Promise<Tensor> {
    requireCodeRange(await codes.ints(), this.spec.codebooks);
    return this.#decodeImages(codes);
  }

  override async dispose(): Promise<void> {
    await Promise.all([super.dispose(), this.#encodeImages.dispose(), this.#decodeImages.dispose()]);
  }
}
