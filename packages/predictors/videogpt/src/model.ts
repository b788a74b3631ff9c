import { parseSettings } from "@reverie/base";
import { type Checkpoint, isModelFolder, loadWeights, openCheckpoint, openModelFolder } from "@reverie/checkpoint";
import type { DiscreteTokenizer, Predictor, PredictorInput } from "@reverie/contracts";
import {
  type Domain,
  domainOf,
  type LoadOptions,
  type PriorParts,
  requireFootage,
  requireVideo,
  savedParts,
  savePrior,
} from "@reverie/priors";
import { type Key, type OnnxExport, randomKey, type Tensor, variablesOf } from "@reverie/tensor";
import { VideoGptConfig, type VideoGptSettings } from "./config.js";
import { exportGraphs } from "./export.js";
import { importedParts, NOT_WEIGHTS } from "./import.js";
import { Transformer } from "./network/transformer.js";
import { encodeOpening, rollOut, type VideoGptRolloutOptions } from "./rollout.js";
import { type GenerateOptions, type Opening, type SampleOptions, sampleCodes, samplerSettings } from "./sample.js";
import { Sampler } from "./sampler.js";
import { slidingOf } from "./windows.js";

const KIND = "videogpt";

/** A prior and the tokenizer whose codes it predicts. The tokenizer is not among its weights, and is not disposed. */
export class VideoGpt extends Transformer implements Predictor<VideoGptRolloutOptions> {
  /** The last sampler, whose compiled graphs serve the next call with the same settings. */
  #idle?: Sampler;

  constructor(settings: VideoGptSettings, parts: PriorParts, key: Key = randomKey(0)) {
    const config = parseSettings(VideoGptConfig, settings, "VideoGPT's settings");
    super(config, domainOf(parts, config), key);
  }

  /** Loads a model folder or an original's checkpoint, from a path, a URL or an `hf:` name. */
  static async load(folder: string | URL, options: LoadOptions = {}): Promise<VideoGpt> {
    if (!(await isModelFolder(folder, options))) return VideoGpt.import(await openCheckpoint(folder, options), options);
    const source = await openModelFolder(folder, { ...options, kind: KIND });
    const config = parseSettings(VideoGptConfig, source.config.settings, source.settingsSource);
    const prior = new VideoGpt(config, await savedParts(source, options));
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
    return this.domain.tokenizer;
  }

  /** How footage was prepared for it. Absent for a prior of plain codes. */
  get preprocessing(): Domain["preprocessing"] {
    return this.domain.preprocessing;
  }

  get input(): PredictorInput {
    const { tokenizer, size } = requireFootage(this.domain);
    const frames = Math.max(1, this.config.nCondFrames, slidingOf(this).context * tokenizer.spec.stride[0]);
    return { frames, size, fps: this.domain.fps };
  }

  /** The `prefix` and `given` with which `sample` continues the end of a video [B, 3, T, H, W]. */
  async encodeOpening(opening: Tensor): Promise<Opening> {
    requireVideo(this.input.size, "the opening", opening);
    return encodeOpening(this, requireFootage(this.domain).tokenizer, opening);
  }

  /** Draws codes, from nothing or after a prefix, and gives both: [B·count, n + frames, h, w, M]. */
  async sample(options: SampleOptions): Promise<Tensor> {
    const sampler = this.#takeSampler((options.prefix ?? options.given)?.shape[0] ?? 1, options);
    try {
      return await sampleCodes(this, sampler, options);
    } finally {
      await this.#keepSampler(sampler);
    }
  }

  /** opening [B, 3, T, H, W], or none -> the frames after it, in runs [B·count, 3, n, H, W], as they are made */
  async *rollout(opening: Tensor | undefined, options: VideoGptRolloutOptions): AsyncGenerator<Tensor> {
    const { tokenizer } = requireFootage(this.domain);
    if (opening) requireVideo(this.input.size, "the opening", opening);
    const sampler = this.#takeSampler(opening?.shape[0] ?? 1, options);
    try {
      yield* rollOut(this, tokenizer, sampler, opening, options);
    } finally {
      await this.#keepSampler(sampler);
    }
  }

  /** Graphs of standard ONNX operators, for a batch of one: "logits", "step" and, with given frames, "memory". */
  toOnnx(): OnnxExport[] {
    return exportGraphs(this);
  }

  /** Writes a model folder, with the tokenizer in `tokenizer/`. Node only. */
  save(folder: string, { step }: { readonly step?: number } = {}): Promise<void> {
    return savePrior(this, folder, { kind: KIND, settings: this.config, step });
  }

  async dispose(): Promise<void> {
    await this.#keepSampler(undefined);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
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
