import { InputError, mergeSettings, parseSettings, type SettingsLayer, suggest, type TaskOptions } from "@reverie/base";
import {
  isModelFolder,
  loadWeights,
  type ModelConfig,
  openCheckpoint,
  openModelFolder,
  saveModelFolder,
  type WeightSource,
  weightsOf,
} from "@reverie/checkpoint";
import { identityOf, requireCodeRange, type SoundCoder, type SoundCodes } from "@reverie/contracts";
import { joinSounds, type Matrix, muLawDecode, peakOf, resampleSound, SILENCE, type Sound } from "@reverie/media/sound";
import {
  compile,
  exportOnnx,
  full,
  type Key,
  type OnnxExport,
  randomKey,
  type Tensor,
  tensor,
  variablesOf,
} from "@reverie/tensor";
import { z } from "zod";
import { CODES_PER_SECOND, columnsOf, framesOf, SpeechConfig, type SpeechSettings, samplesPerCode } from "./config.js";
import { featuresOf, gainFor, whisperFeatures } from "./features.js";
import { importSpeech } from "./import.js";
import { ANY_SPEAKER, SpeechNetwork } from "./network/network.js";
import { Sampler } from "./sample.js";
import { tilesOf } from "./tiles.js";

const KIND = "speech";
const Extras = z.object({ speakers: z.array(z.string()).default([]) });
/** The peak that codes are decoded for when they come without one. It leaves room, since decoders overshoot. */
const USUAL_PEAK = 0.5;

export interface DecodeOptions extends TaskOptions {
  /** One of the model's `speakers`. Without one, the voice is a blend of them all and what the codes keep. */
  readonly speaker?: string;
  readonly key?: Key;
  /** For a WaveNet: divides its logits. Default 1. */
  readonly temperature?: number;
}

/** Turns speech into 50 sets of codes a second, and those into features or sound. */
export class SpeechVqVae implements SoundCoder, AsyncDisposable {
  readonly config: SpeechConfig;
  /** The voices that it can speak in. */
  readonly speakers: readonly string[];
  readonly network: SpeechNetwork;
  readonly #sampler?: Sampler;
  readonly #encode = compile((features: Tensor) => this.#codesOf(features));
  readonly #decode = compile((codes: Tensor, speaker: Tensor) => this.#featuresOf(codes, speaker));

  /** An untrained model. */
  constructor(settings: SpeechSettings, speakers: readonly string[] = [], key: Key = randomKey(0)) {
    this.config = parseSettings(SpeechConfig, settings, "the model's settings");
    this.speakers = this.config.speakerWidth > 0 ? speakers : [];
    this.network = new SpeechNetwork(this.config, this.speakers.length, key);
    if (this.network.wavenet) this.#sampler = new Sampler(this.network, this.network.wavenet, this.config);
  }

  /** Loads a model folder or a checkpoint of the original, from a path, a URL or an `hf:` name. */
  static async load(location: string | URL, options: TaskOptions = {}): Promise<SpeechVqVae> {
    if (!(await isModelFolder(location, options))) {
      return SpeechVqVae.import(await openCheckpoint(location, options), options);
    }
    const folder = await openModelFolder(location, { ...options, kind: KIND });
    const { speakers } = parseSettings(Extras, folder.config.extras ?? {}, `${location}: extras`);
    const model = new SpeechVqVae(parseSettings(SpeechConfig, folder.config.settings, folder.settingsSource), speakers);
    await loadWeights(variablesOf(model.network), folder, options);
    return model;
  }

  /** Reads the weights of VQ-VAE-Speech. `config` gives what their shapes do not show, such as the rate. */
  static async import(
    checkpoint: WeightSource,
    options: TaskOptions & { readonly config?: SettingsLayer } = {},
  ): Promise<SpeechVqVae> {
    const { settings, ...source } = await importSpeech(checkpoint);
    const merged = mergeSettings(
      { value: settings, source: source.location },
      options.config ?? { value: {}, source: "" },
    );
    const model = new SpeechVqVae(parseSettings(SpeechConfig, merged.value, merged.source));
    await loadWeights(variablesOf(model.network), source, { ...options, optional: /Scaler\.|^quantizer\.missed$/ });
    options.onNote?.(
      `${source.location}: the original quantizes runs of values that are not frames, and keeps its feature statistics elsewhere; fine-tune these weights with --init before use`,
    );
    return model;
  }

  get rate(): number {
    return this.config.rate;
  }

  get codebooks(): number[] {
    const { codebooks, size } = this.network.quantizer.spec;
    return new Array<number>(codebooks).fill(size);
  }

  /** Sound of any rate and length, which is scaled to peak 1 and filled up with zeros to a whole code. */
  async encode(sound: Sound, { signal, onProgress, onNote }: TaskOptions = {}): Promise<Required<SoundCodes>> {
    const { samples } = resampleSound(sound, this.rate);
    const peak = peakOf(samples);
    if (samples.length === 0) throw new InputError("the sound is empty; give at least one sample");
    if (!Number.isFinite(peak)) throw new InputError("the sound holds samples that are not numbers; export it again");
    if (peak < SILENCE) onNote?.("the sound is silent, so its codes are those of a pause, and it decodes to silence");
    const [hop, books, gain] = [samplesPerCode(this.config), this.codebooks.length, gainFor(peak)];
    const total = Math.ceil(samples.length / hop);
    const codes = new Int32Array(total * books);
    for (const { from, length, keepFrom, keepTo } of tilesOf(total, this.config)) {
      signal?.throwIfAborted();
      const part = new Float32Array(length * hop);
      part.set(samples.subarray(from * hop, (from + length) * hop).map((sample) => sample * gain));
      const { rows, columns, data } = featuresOf(part, this.config, this.config.input);
      const tile = await (await this.#encode(tensor(data, [1, rows, columns]))).ints();
      codes.set(tile.subarray((keepFrom - from) * books, (keepTo - from) * books), keepFrom * books);
      onProgress?.({ task: "encoding", done: keepTo, total });
    }
    return { codes, samples: samples.length, peak };
  }

  /** codes [t, M] -> the output features [2t − 1, F] of a sound at peak 1, in their own units. */
  async decodeFeatures({ codes }: SoundCodes, { speaker, signal }: DecodeOptions = {}): Promise<Matrix> {
    const [voice, steps, books] = [this.#voice(speaker), this.#stepsIn(codes), this.codebooks.length];
    const [rows, columns] = [framesOf(steps), columnsOf(this.config.output)];
    const data = new Float32Array(rows * columns);
    for (const { from, length, keepFrom, keepTo } of tilesOf(steps, this.config)) {
      signal?.throwIfAborted();
      const part = tensor(codes.slice(from * books, (from + length) * books), [1, length, books]);
      const tile = await (await this.#decode(part, voice)).floats();
      data.set(tile.subarray(2 * (keepFrom - from) * columns, 2 * (keepTo - from) * columns), 2 * keepFrom * columns);
    }
    return { rows, columns, data };
  }

  /** The sound of some codes, as it is made. A model without a WaveNet whispers its features. */
  async *decodeStream(stored: SoundCodes, options: DecodeOptions = {}): AsyncGenerator<Sound> {
    const { speaker, key = randomKey(0), temperature = 1, signal, onProgress } = options;
    if (!(temperature >= 0)) throw new InputError(`temperature is ${temperature}; give 0 or more`);
    const [{ rate }, voice, { peak = USUAL_PEAK }] = [this, this.#voice(speaker), stored];
    const total = Math.min(this.#stepsIn(stored.codes) * samplesPerCode(this.config), stored.samples ?? Infinity);
    const atLevel = (samples: Float32Array): Sound => ({ rate, samples: samples.map((sample) => sample * peak) });
    if (!this.#sampler) {
      const features = await this.decodeFeatures(stored, options);
      yield atLevel(whisperFeatures(features, this.config, key.random()).samples.subarray(0, total));
      return;
    }
    let done = 0;
    for await (const classes of this.#sampler.classes(stored.codes, voice, key, temperature)) {
      signal?.throwIfAborted();
      yield atLevel(muLawDecode(classes.subarray(0, total - done)));
      done = Math.min(total, done + classes.length);
      onProgress?.({ task: "sampling", done, total });
    }
  }

  async decode(stored: SoundCodes, options?: DecodeOptions): Promise<Sound> {
    const parts: Sound[] = [];
    for await (const part of this.decodeStream(stored, options)) parts.push(part);
    return joinSounds(parts);
  }

  /** The row of a speaker in the network's table. An unknown one is an `InputError`. */
  speakerRow(speaker: string | undefined): number {
    if (speaker === undefined) return ANY_SPEAKER;
    const index = this.speakers.indexOf(speaker.normalize());
    if (index >= 0) return 1 + index;
    throw new InputError(
      this.speakers.length > 0
        ? `unknown speaker "${speaker}"; ${suggest(speaker, this.speakers)}`
        : `speaker "${speaker}": this model has no speakers; leave it out, or train with speakerWidth above 0 on a folder for each speaker`,
    );
  }

  identity(): Promise<string> {
    return identityOf(KIND, this.config, variablesOf(this.network).values());
  }

  /** `encoder.onnx` and `decoder.onnx` for a second of features, and for a WaveNet its condition and one cached step. */
  toOnnx(): OnnxExport[] {
    const features = full([1, framesOf(CODES_PER_SECOND), columnsOf(this.config.input)], 0);
    const coded = {
      codes: full([1, CODES_PER_SECOND, this.codebooks.length], 0, "int32"),
      speaker: full([1], 0, "int32"),
    };
    return [
      exportOnnx("encoder", ({ features }) => ({ codes: this.#codesOf(features) }), { features }),
      exportOnnx("decoder", ({ codes, speaker }) => ({ features: this.#featuresOf(codes, speaker) }), coded),
      ...(this.#sampler?.toOnnx(coded) ?? []),
    ];
  }

  /** Writes a model folder, and leaves its other files alone. Node only. */
  save(folder: string, { step }: Pick<ModelConfig, "step"> = {}): Promise<void> {
    const config = { kind: KIND, step, settings: this.config, extras: { speakers: this.speakers } };
    return saveModelFolder(folder, config, weightsOf(variablesOf(this.network)));
  }

  async dispose(): Promise<void> {
    for (const part of [this.#encode, this.#decode, this.#sampler]) await part?.dispose();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  #codesOf(features: Tensor): Tensor {
    return this.network.quantizer.quantize(this.network.encode(features)).codes;
  }

  #featuresOf(codes: Tensor, speaker: Tensor): Tensor {
    const { network } = this;
    return network.outputScaler.undo(network.decode(network.condition(network.quantizer.decode(codes), speaker)));
  }

  #voice(speaker: string | undefined): Tensor {
    return tensor(Int32Array.of(this.speakerRow(speaker)));
  }

  #stepsIn(codes: Int32Array): number {
    const steps = codes.length / this.codebooks.length;
    if (!Number.isInteger(steps) || steps === 0) {
      throw new InputError(
        `there are ${codes.length} codes; give ${this.codebooks.length} for each of one or more steps`,
      );
    }
    requireCodeRange(codes, this.codebooks, "the codes");
    return steps;
  }
}
