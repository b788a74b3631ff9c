import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import {
  type Checkpoint,
  isModelFolder,
  loadWeights,
  type ModelConfig,
  openCheckpoint,
  openModelFolder,
  saveModelFolder,
  weightsOf,
} from "@reverie/checkpoint";
import { identityOf, requireCodeRange, type SoundCodes } from "@reverie/contracts";
import { resampleSound, type Sound } from "@reverie/media/sound";
import type { DrawOptions } from "@reverie/nn";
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
import { hopOf, MusicConfig, type MusicSettings } from "./config.js";
import { importedParts } from "./import.js";
import { Codec, REACH } from "./network/codec.js";
import { Prior } from "./network/prior.js";
import { decodeInPieces, encodeInPieces, type Geometry } from "./pieces.js";
import { sampleCodes } from "./sample.js";

const KIND = "music";
const LONGEST_SECONDS = 3600;

export interface GenerateOptions extends DrawOptions, TaskOptions {
  /** Of new sound. */
  readonly seconds: number;
  readonly key: Key;
  /** What to continue. It is the start of the result. */
  readonly opening?: SoundCodes;
}

const Request = z.object({
  seconds: z.number().positive().max(LONGEST_SECONDS),
  temperature: z.number().nonnegative().optional(),
  topK: z.int().positive().optional(),
  topP: z.number().positive().max(1).optional(),
});

/** Turns one channel of sound into codes and back and, if it has a prior, makes new codes. */
export class Music implements AsyncDisposable {
  readonly config: MusicConfig;
  readonly codec: Codec;
  readonly prior?: Prior;
  readonly #encode = compile((sound: Tensor) => this.codec.encode(sound).codes);
  readonly #decode = compile((codes: Tensor) => this.codec.decode(codes));

  /** An untrained model. */
  constructor(settings: MusicSettings, key: Key = randomKey(0)) {
    this.config = parseSettings(MusicConfig, settings, "the model's settings");
    this.codec = new Codec(this.config, key);
    this.prior = this.config.prior && new Prior(this.config.prior, this.codec.quantizer.spec, key.fold("prior"));
  }

  /** Loads a model folder or TechnoGen's checkpoint, from a path, a URL or an `hf:` name. */
  static async load(location: string | URL, options: TaskOptions = {}): Promise<Music> {
    if (!(await isModelFolder(location, options)))
      return Music.import(await openCheckpoint(location, options), options);
    const folder = await openModelFolder(location, { ...options, kind: KIND });
    const model = new Music(parseSettings(MusicConfig, folder.config.settings, folder.settingsSource));
    await loadWeights(variablesOf(model.network), folder, options);
    return model;
  }

  static async import(
    checkpoint: Checkpoint,
    options: TaskOptions & { readonly sampleRate?: number } = {},
  ): Promise<Music> {
    const { config, source } = importedParts(checkpoint, options.sampleRate);
    const model = new Music(config);
    await loadWeights(variablesOf(model.network), source, { ...options, optional: /^quantizer\.missed$/ });
    return model;
  }

  /** The object whose variables are the weights. */
  get network(): object {
    return { ...this.codec, prior: this.prior };
  }

  /** Samples a second. */
  get rate(): number {
    return this.config.sampleRate;
  }

  /** Samples in a frame. */
  get hop(): number {
    return hopOf(this.config);
  }

  /** The size of each codebook. */
  get codebooks(): number[] {
    const { codebooks, size } = this.codec.quantizer.spec;
    return new Array<number>(codebooks).fill(size);
  }

  /** Bits a second in a file of codes. */
  get bitRate(): number {
    return (this.codebooks.reduce((bits, size) => bits + Math.ceil(Math.log2(size)), 0) * this.rate) / this.hop;
  }

  /** Sound of any length and rate. Silence fills up the last frame, and `decode` cuts it off again. */
  async encode(sound: Sound, options: TaskOptions = {}): Promise<SoundCodes & { readonly samples: number }> {
    const { samples } = resampleSound(sound, this.rate);
    return { codes: await encodeInPieces(samples, this.#geometry, this.#encode, options), samples: samples.length };
  }

  async decode({ codes, samples }: SoundCodes, options: TaskOptions = {}): Promise<Sound> {
    requireCodeRange(codes, this.codebooks, "codes");
    const whole = await decodeInPieces(codes, this.#geometry, this.#decode, options);
    return { rate: this.rate, samples: whole.subarray(0, samples) };
  }

  async generate(options: GenerateOptions): Promise<SoundCodes & { readonly samples: number }> {
    const { codec, prior, hop, codebooks } = this;
    if (!prior)
      throw new InputError("this model has no prior, so it only encodes and decodes; train one with --tokenizer");
    const { seconds, temperature = prior.config.temperature } = parseSettings(Request, options, "");
    const { codes: given = new Int32Array(), samples: length = (given.length / codebooks.length) * hop } =
      options.opening ?? {};
    requireCodeRange(given, codebooks, "opening");
    // A last frame that was filled up with silence would be continued as silence.
    const known = Math.floor(Math.min(length / hop, given.length / codebooks.length));
    const samples = length + Math.ceil(seconds * this.rate);
    const request = { ...options, temperature, frames: Math.ceil(samples / hop) - known };
    return {
      codes: await sampleCodes({ codec, prior }, given.subarray(0, known * codebooks.length), request),
      samples,
    };
  }

  /** Text that changes whenever the codes would. The prior has no part in it. */
  identity(): Promise<string> {
    const { sampleRate, gain } = this.config;
    return identityOf(KIND, [sampleRate, gain], variablesOf(this.codec).values());
  }

  /** `encoder.onnx` and `decoder.onnx` for about a second of sound, and `prior.onnx`, the logits of a window. */
  toOnnx(): OnnxExport[] {
    const { codec, prior, hop } = this;
    const frames = Math.ceil(this.rate / hop);
    const blank = (length: number): { codes: Tensor } => ({
      codes: full([1, length, this.codebooks.length], 0, "int32"),
    });
    const graphs = [
      exportOnnx("encoder", ({ sound }) => ({ codes: codec.encode(sound).codes }), {
        sound: full([1, frames * hop], 0),
      }),
      exportOnnx("decoder", ({ codes }) => ({ sound: codec.decode(codes) }), blank(frames)),
    ];
    if (!prior) return graphs;
    const window = blank(prior.config.context);
    return [
      ...graphs,
      exportOnnx("prior", ({ codes }) => ({ logits: prior.forward(codes, codec.entries()).logits }), window),
    ];
  }

  /** Writes a model folder, and leaves its other files alone. Node only. */
  save(folder: string, { step }: Pick<ModelConfig, "step"> = {}): Promise<void> {
    return saveModelFolder(folder, { kind: KIND, step, settings: this.config }, weightsOf(variablesOf(this.network)));
  }

  async dispose(): Promise<void> {
    await Promise.all([this.#encode.dispose(), this.#decode.dispose()]);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  get #geometry(): Geometry {
    return { hop: this.hop, reach: REACH, codebooks: this.codebooks.length };
  }
}
