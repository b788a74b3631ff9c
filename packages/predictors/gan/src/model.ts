import { parseSettings, type TaskOptions } from "@reverie/base";
import { loadWeights, type ModelConfig, openModelFolder, saveModelFolder, weightsOf } from "@reverie/checkpoint";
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
import { GanConfig, type GanSettings } from "./config.js";
import { Generator } from "./network.js";

const KIND = "gan";

/** The generator of a GAN, a WGAN or a WGAN-GP. The three differ only in how they are trained. */
export class Gan implements AsyncDisposable {
  readonly config: GanConfig;
  /** The weights, and the graph for use while tracing. */
  readonly generator: Generator;
  /** How its training pictures were prepared. */
  preprocessing: ModelConfig["preprocessing"];
  readonly #decode = compile((noise: Tensor) => this.#pictures(noise));

  /** An untrained model. */
  constructor(settings: GanSettings, key: Key = randomKey(0)) {
    this.config = parseSettings(GanConfig, settings, "the GAN's settings");
    this.generator = new Generator(this.config, key);
    this.preprocessing = { size: this.config.image };
  }

  /** Loads a model folder, from a path, a URL or an `hf:` name. */
  static async load(location: string | URL, options: TaskOptions = {}): Promise<Gan> {
    const folder = await openModelFolder(location, { ...options, kind: KIND });
    const gan = new Gan(parseSettings(GanConfig, folder.config.settings, folder.settingsSource));
    await loadWeights(variablesOf(gan.generator), folder, options);
    gan.preprocessing = { ...gan.preprocessing, ...folder.config.preprocessing };
    return gan;
  }

  /** noise [B, noiseWidth] -> pictures [B, 3, 1, H, W] in [-1, 1] */
  decode(noise: Tensor): Promise<Tensor> {
    return this.#decode(noise);
  }

  /** `generator.onnx`, from normal `noise` to `video` of one frame. */
  toOnnx(): OnnxExport[] {
    const noise = full([1, this.config.noiseWidth], 0);
    return [exportOnnx("generator", ({ noise }) => ({ video: this.#pictures(noise) }), { noise })];
  }

  /** Writes a model folder, and leaves its other files alone. Node only. */
  save(folder: string, { step }: Pick<ModelConfig, "step"> = {}): Promise<void> {
    const config = { kind: KIND, step, settings: this.config, preprocessing: this.preprocessing };
    return saveModelFolder(folder, config, weightsOf(variablesOf(this.generator)));
  }

  dispose(): Promise<void> {
    return this.#decode.dispose();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  #pictures(noise: Tensor): Tensor {
    const { width, height } = this.config.image;
    return this.generator
      .forward(noise)
      .rearrange("b c h w -> b c 1 h w")
      .broadcastTo([noise.shape[0], 3, 1, height, width]);
  }
}
