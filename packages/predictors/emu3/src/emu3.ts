import { InputError, parseSettings } from "@reverie/base";
import {
  isModelFolder,
  loadWeights,
  locationIn,
  openCheckpoint,
  openModelFolder,
  saveModelFolder,
  type WeightSource,
  weightsOf,
} from "@reverie/checkpoint";
import {
  type DiscreteTokenizer,
  latentGrid,
  type Predictor,
  type PredictorInput,
  requireCodes,
  type Tokenizer,
} from "@reverie/contracts";
import { type LoadOptions, Preprocessing, requireOwnTokenizer } from "@reverie/priors";
import {
  exportOnnx,
  full,
  type Key,
  type OnnxExport,
  randomKey,
  scalar,
  type Tensor,
  variablesOf,
} from "@reverie/tensor";
import { z } from "zod";
import { type AnswerOptions, chat, complete, type Message } from "./chat.js";
import { Emu3Config, type Emu3Settings } from "./config.js";
import {
  drawImages,
  drawVideo,
  type ImageOptions,
  openingFrames,
  type PictureOptions,
  type VideoOptions,
} from "./draw.js";
import { importDecoder } from "./import.js";
import { Llama } from "./llama.js";
import { Prompts } from "./prompts.js";
import { Generator } from "./sample.js";
import { cachedLogits } from "./sampler.js";
import { TextTokenizer } from "./text/text.js";
import { Emu3Tokenizer } from "./tokenizer/tokenizer.js";
import { Vocabulary, VocabularyConfig } from "./vocabulary.js";

const KIND = "emu3";

/** What a model that was trained here knows of its captions. */
const Language = z.object({ words: z.array(z.string()).optional(), examples: z.array(z.string()).default([]) });
export type Language = z.output<typeof Language>;

const Stored = z.object({
  preprocessing: Preprocessing.optional(),
  extras: z.object({
    vocabulary: VocabularyConfig,
    tokenizer: z.string().optional(),
    fps: z.number().positive().optional(),
    language: Language.optional(),
  }),
});

export interface Emu3Parts {
  readonly vocabulary: VocabularyConfig;
  /** Of pictures. A model of text alone has none. */
  readonly tokenizer?: Tokenizer;
  readonly text?: TextTokenizer;
  /** A model with a size reads and draws only at that size. */
  readonly preprocessing?: { readonly size: PredictorInput["size"] };
  readonly fps?: number;
  readonly language?: Language;
}

/** Emu3 (Wang et al., 2024): one decoder that predicts the next token of text, images and video. */
export class Emu3 implements Predictor<VideoOptions> {
  readonly config: Emu3Config;
  readonly parts: Emu3Parts;
  readonly network: Llama;
  readonly vocabulary: Vocabulary;
  readonly tokenizer?: DiscreteTokenizer;
  /** Works on tokens, below the level of text and pixels. */
  readonly generator: Generator;
  /** A tokenizer that `load` opened, and that so goes with the model. */
  #owned?: Tokenizer;

  /** An untrained model. */
  constructor(settings: Emu3Settings, parts: Emu3Parts, key: Key = randomKey(0)) {
    this.config = parseSettings(Emu3Config, settings, "Emu3's settings");
    this.parts = parts;
    this.vocabulary = new Vocabulary(parts.vocabulary);
    if (parts.tokenizer && !parts.vocabulary.visual)
      throw new InputError("this model knows only text; give it no tokenizer of pictures");
    const codebooks = this.vocabulary.codebooks.map(({ length }) => length);
    this.tokenizer = parts.vocabulary.visual && requireCodes(parts.tokenizer, { by: "Emu3", codebooks });
    const { frames, context } = this.config;
    const size = parts.preprocessing && { ...parts.preprocessing.size, frames: frames > 1 ? frames : undefined };
    const grid = this.tokenizer && size && latentGrid(this.tokenizer.spec, size);
    if (this.config.repeat && !grid)
      throw new InputError("repeat: it needs a model of video at one size; leave it out");
    const period = grid && frames > 1 ? this.vocabulary.slotCount([1, grid[1], grid[2]]) : undefined;
    this.network = new Llama(this.config, parts.vocabulary.size, key, period);
    this.generator = new Generator(this.network, this.vocabulary, context);
  }

  /** Loads a model folder, or an Emu3 or a Llama in Hugging Face's layout, from a path, a URL or an `hf:` name. */
  static async load(location: string | URL, options: LoadOptions = {}): Promise<Emu3> {
    if (!(await isModelFolder(location, options))) return Emu3.import(await openCheckpoint(location, options), options);
    const folder = await openModelFolder(location, { ...options, kind: KIND });
    const file = locationIn(folder.location, "config.json");
    const { preprocessing, extras } = parseSettings(Stored, folder.config, file);
    const owned =
      options.tokenizer || !extras.tokenizer
        ? undefined
        : await Emu3Tokenizer.load(locationIn(folder.location, "tokenizer"), options);
    const { tokenizer = owned } = options;
    await requireOwnTokenizer(folder.location, extras.tokenizer, tokenizer);
    const parts = { ...extras, preprocessing, tokenizer, text: await TextTokenizer.beside(file, options) };
    const model = new Emu3(parseSettings(Emu3Config, folder.config.settings, folder.settingsSource), parts);
    await loadWeights(variablesOf(model.network), folder, options);
    model.#owned = owned;
    return model;
  }

  /** Without a `tokenizer`, it takes the one in the checkpoint. */
  static async import(checkpoint: WeightSource, options: LoadOptions = {}): Promise<Emu3> {
    const { settings, vocabulary, ...source } = await importDecoder(checkpoint, options);
    const text = await TextTokenizer.beside(checkpoint.location, options);
    const owned = options.tokenizer || !vocabulary.visual ? undefined : await Emu3Tokenizer.import(checkpoint, options);
    const model = new Emu3(settings, { vocabulary, text, tokenizer: options.tokenizer ?? owned });
    const ignore = settings.tied ? /^lm_head\.|inv_freq$/ : /inv_freq$/;
    await loadWeights(variablesOf(model.network), source, { ...options, ignore });
    model.#owned = owned;
    return model;
  }

  get preprocessing(): Emu3Parts["preprocessing"] {
    return this.parts.preprocessing;
  }

  get input(): PredictorInput {
    const side = Math.round(Math.sqrt(this.config.pictures.area));
    return {
      frames: Math.max(1, openingFrames(this)),
      size: this.preprocessing?.size ?? { width: side, height: side },
      fps: this.parts.fps,
    };
  }

  get text(): TextTokenizer {
    if (this.parts.text) return this.parts.text;
    throw new InputError(
      "the model has no tokenizer of text; put its tokenizer.json, or vocab.json and merges.txt, beside its weights",
    );
  }

  get prompts(): Prompts {
    return new Prompts(this.vocabulary, this.text);
  }

  /** `count` images of each prompt, [B, 3, 1, H, W] in [-1, 1]. */
  image(prompt: string | readonly string[], options: ImageOptions): Promise<Tensor> {
    return drawImages(this, [prompt].flat(), options);
  }

  /** `count` whole clips of each prompt, [B, 3, T, H, W]. A model of images gives one frame. */
  async clip(prompt: string | readonly string[], options: PictureOptions): Promise<Tensor> {
    const { frames } = this.config;
    if (frames === 1) return this.image(prompt, options);
    const runs: Tensor[] = [];
    for await (const run of this.rollout(undefined, { ...options, prompt, frames })) runs.push(run);
    return runs[0];
  }

  /** Video of `options.prompt`, from nothing or after an opening, in runs [B, 3, n, H, W]. */
  rollout(opening: Tensor | undefined, options: VideoOptions): AsyncIterable<Tensor> {
    return drawVideo(this, opening, options);
  }

  /** The answer to a conversation, in pieces as they are made. */
  chat(messages: readonly Message[], options: AnswerOptions = {}): AsyncIterable<string> {
    return chat(this, messages, options);
  }

  /** The text that follows `prompt`, with no chat format around it. */
  complete(prompt: string, options: AnswerOptions = {}): AsyncIterable<string> {
    return complete(this, prompt, options);
  }

  /**
   * "step" takes one token and its position, and gives the logits of the next. Its caches hold the whole context.
   * With `repeat` it also takes `earlier`, the token one latent frame before the next, or −1.
   */
  toOnnx(): OnnxExport[] {
    const { network } = this;
    const caches = network.createCaches(1, this.config.context);
    const inputs = {
      token: full([1, 1], 0, "int32"),
      position: scalar(0, "int32"),
      ...(network.repeat && { earlier: full([1, 1], -1, "int32") }),
    };
    const starts = full([1], 0, "int32");
    const step = ({ token, ...run }: typeof inputs): { logits: Tensor } => ({
      logits: cachedLogits(network, caches, { ...run, tokens: token, starts }),
    });
    return [exportOnnx("step", step, inputs)];
  }

  /** Writes a model folder, with the tokenizer of pictures in `tokenizer/`. Node only. */
  async save(folder: string, { step }: { readonly step?: number } = {}): Promise<void> {
    const { vocabulary, preprocessing, fps, language, text } = this.parts;
    const extras = { vocabulary, tokenizer: await this.tokenizer?.identity(), fps, language };
    await this.tokenizer?.save?.(locationIn(folder, "tokenizer"));
    const config = { kind: KIND, step, settings: this.config, preprocessing, extras };
    await saveModelFolder(folder, config, weightsOf(variablesOf(this.network)), text?.files);
  }

  async dispose(): Promise<void> {
    await this.generator.dispose();
    await this.#owned?.dispose?.();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }
}
