import { parseSettings } from "@reverie/base";
import { isModelFolder, loadWeights, openCheckpoint, openModelFolder, type WeightSource } from "@reverie/checkpoint";
import type { Predictor, PredictorInput } from "@reverie/contracts";
import {
  type Domain,
  domainOf,
  type LoadOptions,
  type Prior,
  type PriorParts,
  periodOf,
  requireFootage,
  savedParts,
  savePrior,
} from "@reverie/priors";
import { exportOnnx, full, type Key, type OnnxExport, randomKey, type Tensor, variablesOf } from "@reverie/tensor";
import { PixelCnnConfig, type PixelCnnSettings } from "./config.js";
import { importPixelCnn } from "./import.js";
import { Network } from "./network.js";
import { type PixelCnnRolloutOptions, rollOut, type SampleOptions, sampleCodes } from "./sample.js";
import { Sampler } from "./sampler.js";

const KIND = "pixelcnn";

/** A prior and the tokenizer whose codes it predicts. The tokenizer is not among its weights, and is not disposed. */
export class PixelCnn extends Network implements Prior, Predictor<PixelCnnRolloutOptions> {
  readonly config: PixelCnnConfig;
  readonly #domain: Domain;
  readonly #sampler = new Sampler(this);

  /** An untrained model. */
  constructor(settings: PixelCnnSettings, parts: PriorParts, key: Key = randomKey(0)) {
    const config = parseSettings(PixelCnnConfig, settings, "the PixelCNN's settings");
    const domain = domainOf(parts, config);
    super(config, domain, key);
    this.config = config;
    this.#domain = domain;
  }

  /** Loads a model folder or the original's checkpoint, from a path, a URL or an `hf:` name. */
  static async load(location: string | URL, options: LoadOptions = {}): Promise<PixelCnn> {
    if (!(await isModelFolder(location, options)))
      return PixelCnn.import(await openCheckpoint(location, options), options);
    const folder = await openModelFolder(location, { ...options, kind: KIND });
    const config = parseSettings(PixelCnnConfig, folder.config.settings, folder.settingsSource);
    const prior = new PixelCnn(config, await savedParts(folder, options));
    await loadWeights(variablesOf(prior), folder, options);
    return prior;
  }

  /** The original's checkpoint holds no tokenizer. Without one, the prior samples plain codes. */
  static async import(checkpoint: WeightSource, options: LoadOptions = {}): Promise<PixelCnn> {
    const imported = importPixelCnn(checkpoint, options.tokenizer);
    const prior = new PixelCnn(parseSettings(PixelCnnConfig, imported.settings, imported.location), imported.parts);
    await loadWeights(variablesOf(prior), imported, options);
    return prior;
  }

  get domain(): Domain {
    return this.#domain;
  }

  /** Absent for a prior of plain codes, as is `preprocessing`. */
  get tokenizer(): Domain["tokenizer"] {
    return this.domain.tokenizer;
  }

  get preprocessing(): Domain["preprocessing"] {
    return this.domain.preprocessing;
  }

  get input(): PredictorInput {
    const { tokenizer, size } = requireFootage(this.domain);
    const windows = Math.max(1, Math.ceil(this.context / periodOf(this.domain)));
    return { frames: windows * tokenizer.spec.window, size, fps: this.domain.fps };
  }

  /** Draws codes, from nothing or after a prefix, and gives both: [B·count, n + frames, h, w, M]. */
  sample(options: SampleOptions): Promise<Tensor> {
    return sampleCodes(this, this.#sampler, options);
  }

  /** opening [B, 3, T, H, W], or none -> the frames after it, in runs [B·count, 3, n, H, W], as they are made */
  rollout(opening: Tensor | undefined, options: PixelCnnRolloutOptions): AsyncIterable<Tensor> {
    return rollOut(this, this.#sampler, opening, options);
  }

  /** `logits.onnx`: the codes of one window, and its class if there are any, to each codebook's logits. */
  toOnnx(): OnnxExport[] {
    const codes = full([1, ...this.grid, this.domain.codes.codebooks.length], 0, "int32");
    const inputs = { codes, ...(this.domain.classes.length > 0 && { labels: full([1], 0, "int32") }) };
    return [exportOnnx("logits", (batch) => ({ logits: this.forward(batch) }), inputs)];
  }

  /** Writes a model folder, with the tokenizer in `tokenizer/`. Node only. */
  save(folder: string, { step }: { readonly step?: number } = {}): Promise<void> {
    return savePrior(this, folder, { kind: KIND, settings: this.config, step });
  }

  dispose(): Promise<void> {
    return this.#sampler.dispose();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }
}
