import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import { loadWeights, type ModelConfig, openModelFolder, saveModelFolder, weightsOf } from "@reverie/checkpoint";
import {
  compile,
  exportOnnx,
  full,
  type Key,
  normal,
  type OnnxExport,
  randomKey,
  type Tensor,
  variablesOf,
} from "@reverie/tensor";
import { z } from "zod";
import { Language, TextToVideoConfig, type TextToVideoSettings } from "./config.js";
import { Network } from "./network/network.js";
import { completions, MOST_WORDS, Vocabulary } from "./words.js";

const KIND = "text2video";
/** The tutorial's. */
const DEFAULT_FPS = 10;
const Timed = z.object({ fps: z.number().positive() });

export interface GenerateOptions {
  readonly key: Key;
  /** Clips to make of each prompt. Default 1. */
  readonly count?: number;
}

/** Makes whole clips from a sentence and noise. */
export class TextToVideo implements AsyncDisposable {
  readonly config: TextToVideoConfig;
  readonly language: Language;
  readonly vocabulary: Vocabulary;
  /** The weights, and the graph for use while tracing. */
  readonly network: Network;
  /** How its training footage was prepared. */
  preprocessing: ModelConfig["preprocessing"];
  readonly #generate = compile((tokens: Tensor, key: Key) => {
    return this.network.forward(normal(key, [tokens.shape[0], this.config.noiseWidth]), tokens);
  });

  /** An untrained model. */
  constructor(settings: TextToVideoSettings, language: z.input<typeof Language>, key: Key = randomKey(0)) {
    this.config = parseSettings(TextToVideoConfig, settings, "the model's settings");
    this.language = parseSettings(Language, language, "the model's words");
    this.vocabulary = new Vocabulary(this.language.words);
    this.network = new Network(this.config, this.language.words.length, key);
  }

  /** Loads a model folder, from a path, a URL or an `hf:` name. */
  static async load(location: string | URL, options: TaskOptions = {}): Promise<TextToVideo> {
    const folder = await openModelFolder(location, { ...options, kind: KIND });
    const { settings, extras = {}, preprocessing } = folder.config;
    const model = new TextToVideo(
      parseSettings(TextToVideoConfig, settings, folder.settingsSource),
      parseSettings(Language, extras, `${location}: extras`),
    );
    await loadWeights(variablesOf(model.network), folder, options);
    model.preprocessing = preprocessing;
    return model;
  }

  /** The size and rate of its clips. */
  get input(): { size: TextToVideoConfig["size"]; fps: number } {
    return { size: this.config.size, fps: Timed.safeParse(this.preprocessing).data?.fps ?? DEFAULT_FPS };
  }

  /**
   * The sentence of each clip that `generate` makes. A prompt that is part of training captions, such as "circle" of
   * "red circle" and "blue circle", leaves the rest to chance: each clip takes one of them.
   */
  sentences(prompts: string | readonly string[], { key, count = 1 }: GenerateOptions): string[] {
    if (!Number.isInteger(count) || count < 1)
      throw new InputError(`count is ${count}; give a whole number, 1 or more`);
    const random = key.fold("sentences").random();
    return [prompts].flat().flatMap((prompt) => {
      const choices = completions(this.vocabulary.split(prompt), this.language.examples);
      return Array.from({ length: count }, () => choices[random.integer(choices.length)] ?? prompt);
    });
  }

  /** [prompts × count, 3, T, H, W] in [-1, 1], prompt by prompt. An unknown word is an `InputError`. */
  async generate(prompts: string | readonly string[], options: GenerateOptions): Promise<Tensor> {
    const rows = this.sentences(prompts, options);
    if (rows.length === 0) throw new InputError("there are no prompts; give at least one");
    // One length for all prompts, so that a new one does not compile again.
    return this.#generate(this.vocabulary.encode(rows, MOST_WORDS), options.key);
  }

  /** `generator.onnx`, from normal `noise` and `tokens`: the places of the words in the vocabulary, then −1. */
  toOnnx(): OnnxExport[] {
    const example = { noise: full([1, this.config.noiseWidth], 0), tokens: full([1, MOST_WORDS], 0, "int32") };
    return [exportOnnx("generator", ({ noise, tokens }) => ({ video: this.network.forward(noise, tokens) }), example)];
  }

  /** Writes a model folder, and leaves its other files alone. Node only. */
  save(folder: string, { step }: Pick<ModelConfig, "step"> = {}): Promise<void> {
    const config = {
      kind: KIND,
      step,
      settings: this.config,
      preprocessing: this.preprocessing,
      extras: this.language,
    };
    return saveModelFolder(folder, config, weightsOf(variablesOf(this.network)));
  }

  dispose(): Promise<void> {
    return this.#generate.dispose();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }
}
