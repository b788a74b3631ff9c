import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import {
  type Checkpoint,
  isModelFolder,
  loadWeights,
  locationIn,
  openCheckpoint,
  openModelFolder,
  saveModelFolder,
  weightsOf,
} from "@reverie/checkpoint";
import {
  type DiscreteTokenizer,
  type Predictor,
  type PredictorInput,
  requireCodes,
  type Tokenizer,
} from "@reverie/contracts";
import { type Key, type OnnxExport, randomKey, type Tensor, variablesOf } from "@reverie/tensor";
import { z } from "zod";
import { VideoGptConfig, type VideoGptSettings } from "./config.js";
import { domainOf, Preprocessing, type VideoGptParts } from "./domain.js";
import { exportGraphs } from "./export.js";
import { importedParts, NOT_WEIGHTS } from "./import.js";
import { Transformer } from "./network/transformer.js";
import { type GenerateOptions, samplerSettings } from "./options.js";
import { rollOut, type VideoGptRolloutOptions } from "./rollout.js";
import { type SampleOptions, sampleCodes } from "./sample.js";
import { Sampler } from "./sampler.js";
import { slidingOf } from "./windows.js";

const KIND = "videogpt";

const count = z.int().positive();
const Codes = z.object({ height: count, width: count, codebooks: z.array(count).min(1) });
const Stored = z.object({
  preprocessing: Preprocessing.optional(),
  extras: z.object({
    classes: z.array(z.string()),
    fps: z.number().positive().optional(),
    /** The identity of the tokenizer, or else what the codes are. */
    tokenizer: z.string().optional(),
    codes: Codes.optional(),
  }),
});

export interface LoadOptions extends TaskOptions {
  /** The one that the prior was trained with: a model folder keeps it in `tokenizer/`, and a checkpoint under `vqvae.`. */
  readonly tokenizer?: Tokenizer;
}

/** A prior and the tokenizer whose codes it predicts. The tokenizer is not among its weights, and is not disposed. */
export class VideoGpt extends Transformer implements Predictor<VideoGptRolloutOptions> {
  /** How footage was prepared for it. Absent for a prior of plain codes. */
  readonly preprocessing?: { readonly size: PredictorInput["size"] };
  readonly #tokenizer?: DiscreteTokenizer;
  readonly #fps?: number;
  /** The last sampler, whose compiled graphs serve the next call with the same settings. */
  #idle?: Sampler;

  constructor(settings: VideoGptSettings, parts: VideoGptParts, key: Key = randomKey(0)) {
    const config = parseSettings(VideoGptConfig, settings, "VideoGPT's settings");
    const domain = domainOf(config, parts);
    super(config, domain, key);
    this.preprocessing = domain.size && { ...parts.data?.preprocessing, size: domain.size };
    this.#tokenizer = parts.tokenizer && requireCodes(parts.tokenizer);
    this.#fps = parts.data?.fps;
  }

  /** Loads a model folder or an original's checkpoint, from a path, a URL or an `hf:` name. */
  static async load(folder: string | URL, options: LoadOptions = {}): Promise<VideoGpt> {
    if (!(await isModelFolder(folder, options))) return VideoGpt.import(await openCheckpoint(folder, options), options);
    const source = await openModelFolder(folder, { ...options, kind: KIND });
    const config = parseSettings(VideoGptConfig, source.config.settings, source.settingsSource);
    const { preprocessing, extras } = parseSettings(Stored, source.config, locationIn(source.location, "config.json"));
    const { tokenizer } = options;
    const identity = await (tokenizer && requireCodes(tokenizer).identity());
    if (identity !== extras.tokenizer) {
      const [needed, given] = [extras.tokenizer, identity].map((name) =>
        name ? `the tokenizer ${name}` : "no tokenizer",
      );
      const remedy = extras.tokenizer
        ? "pass that one, which its tokenizer/ folder holds if it could be saved"
        : "pass none";
      throw new InputError(`${folder}: the prior was trained with ${needed}, but got ${given}; ${remedy}`);
    }
    const prior = new VideoGpt(config, { tokenizer, data: { ...extras, preprocessing } });
    await loadWeights(variablesOf(prior), source, options);
    return prior;
  }

  static async import(checkpoint: Checkpoint, options: LoadOptions): Promise<VideoGpt> {
    const { config, parts } = importedParts(checkpoint, options.tokenizer);
    const prior = new VideoGpt(config, parts);
    await loadWeights(variablesOf(prior), checkpoint, { ...options, ignore: NOT_WEIGHTS });
    return prior;
  }

  /** Absent for a prior of plain codes. */
  get tokenizer(): DiscreteTokenizer | undefined {
    return this.#tokenizer;
  }

  get input(): PredictorInput {
    const { spec } = this.#requireTokenizer();
    const frames = Math.max(1, this.config.nCondFrames, slidingOf(this, spec).context * spec.stride[0]);
    return {
      frames,
      size: { width: this.grid[2] * spec.stride[2], height: this.grid[1] * spec.stride[1] },
      fps: this.#fps,
    };
  }

  /** Draws codes, from nothing or after a prefix, and gives both: [B·count, n + frames, h, w, M]. */
  async sample(options: SampleOptions): Promise<Tensor> {
    if (options.given) this.#requireVideo("given", options.given);
    const sampler = this.#takeSampler((options.prefix ?? options.given)?.shape[0] ?? 1, options);
    try {
      return await sampleCodes(this, sampler, slidingOf(this, this.#tokenizer?.spec), options);
    } finally {
      await this.#keepSampler(sampler);
    }
  }

  /** opening [B, 3, T, H, W], or none -> the frames after it, in runs [B·count, 3, n, H, W], as they are made */
  async *rollout(opening: Tensor | undefined, options: VideoGptRolloutOptions): AsyncGenerator<Tensor> {
    const tokenizer = this.#requireTokenizer();
    if (opening) this.#requireVideo("the opening", opening);
    const sampler = this.#takeSampler(opening?.shape[0] ?? 1, options);
    try {
      yield* rollOut(this, tokenizer, sampler, opening, options);
    } finally {
      await this.#keepSampler(sampler);
    }
  }

  /** Graphs of standard ONNX operators, for a batch of one: "logits", "step" and, with given frames, "memory". */
  toOnnx(): OnnxExport[] {
    return exportGraphs(this, this.preprocessing?.size);
  }

  async save(folder: string, { step }: { readonly step?: number } = {}): Promise<void> {
    const { config, preprocessing, classes, codebooks, grid } = this;
    const tokenizer = await this.#tokenizer?.identity();
    const codes = tokenizer === undefined ? { height: grid[1], width: grid[2], codebooks } : undefined;
    const extras = { classes, fps: this.#fps, tokenizer, codes };
    await this.#tokenizer?.save?.(locationIn(folder, "tokenizer"));
    await saveModelFolder(
      folder,
      { kind: KIND, settings: config, preprocessing, step, extras },
      weightsOf(variablesOf(this)),
    );
  }

  async dispose(): Promise<void> {
    await this.#keepSampler(undefined);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  #requireTokenizer(): DiscreteTokenizer {
    if (this.#tokenizer) return this.#tokenizer;
    throw new InputError(
      "the prior was trained on plain codes, so it knows no frames; sample codes, or train it with their tokenizer",
    );
  }

  #requireVideo(name: string, { shape, dtype }: Tensor): void {
    const { width, height } = this.input.size;
    if (dtype === "float32" && shape.length === 5 && `${shape[1]},${shape.slice(3)}` === `3,${height},${width}`) return;
    throw new InputError(
      `${name}: expected video [batch, 3, frames, ${height}, ${width}], got [${shape.join(", ")}]; read it at size ${width}x${height}`,
    );
  }

  /** Calls that overlap get a sampler each, since each needs its own caches. */
  #takeSampler(openings: number, options: GenerateOptions): Sampler {
    const settings = samplerSettings(this, openings, options);
    const idle = this.#idle;
    if (!idle || JSON.stringify(idle.settings) !== JSON.stringify(settings)) return new Sampler(this, settings);
    this.#idle = undefined;
    return idle;
  }

  async #keepSampler(sampler: Sampler | undefined): Promise<void> {
    const replaced = this.#idle;
    this.#idle = sampler;
    await replaced?.dispose();
  }
}
