import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import {
  type Checkpoint,
  isModelFolder,
  loadWeights,
  type ModelConfig,
  openCheckpoint,
  openModelFolder,
  readJsonBeside,
  saveModelFolder,
  weightsOf,
} from "@reverie/checkpoint";
import { resampleSound, type Sound } from "@reverie/media/sound";
import { exportOnnx, full, type Key, type OnnxExport, randomKey, variablesOf } from "@reverie/tensor";
import type { z } from "zod";
import { type Alignment, alignLyrics } from "./align.js";
import { conditionsOf } from "./conditions.js";
import { JukeboxConfig, type JukeboxSettings, LEVELS, type Level, numberOf } from "./config.js";
import { importedConfig, importedPrior, importedWeights } from "./import.js";
import { Prior } from "./network/prior.js";
import { type SampleOptions, sampleSongs } from "./sample.js";
import { NO_CODES, type Placement, type Prompt, type Song } from "./song.js";
import { Ids, Vocabulary } from "./vocabulary.js";
import { JukeboxVqVae } from "./vqvae.js";

const KIND = "jukebox";

async function configBeside({ location }: Checkpoint, options: TaskOptions): Promise<Record<string, unknown>> {
  const config = await readJsonBeside(location, "config.json", options);
  if (!config) throw new InputError(`${location}: has no config.json beside it; download the whole folder`);
  return config;
}

/** A prior that Hugging Face's `JukeboxPrior` saved alone. It has no VQ-VAE, so it gives logits and no sound. */
export async function importPrior(
  checkpoint: Checkpoint,
  options: TaskOptions = {},
): Promise<{ prior: Prior; rate: number }> {
  const name = `${checkpoint.location}'s config.json`;
  const { config, sampleRate, ...place } = importedPrior(await configBeside(checkpoint, options), name);
  const prior = new Prior(config, { ...place, name }, randomKey(0));
  const variables = variablesOf(prior);
  await loadWeights(variables, importedWeights(checkpoint, variables), options);
  return { prior, rate: sampleRate };
}

/** Jukebox (Dhariwal et al., 2020): three levels of codes, a prior for the top one, and two upsamplers. */
export class Jukebox implements AsyncDisposable {
  readonly config: JukeboxConfig;
  readonly vocabulary: Vocabulary;
  readonly vqvae: JukeboxVqVae;
  /** The top one first. A model whose training is under way has only the first few. */
  readonly priors: readonly Prior[];

  /** An untrained model. */
  constructor(settings: JukeboxSettings, vocabulary: z.input<typeof Vocabulary> = {}, key: Key = randomKey(0)) {
    this.config = parseSettings(JukeboxConfig, settings, "the model's settings");
    this.vocabulary = parseSettings(Vocabulary, vocabulary, "the model's names");
    this.vqvae = new JukeboxVqVae(this.config.vqvae, key.fold("vqvae"));
    this.priors = LEVELS.flatMap((level) => {
      const config = this.config.priors[level];
      const place = {
        codes: this.vqvae.size,
        above: this.config.vqvae.levels.at(numberOf(level) + 1),
        name: `priors.${level}`,
      };
      return config ? new Prior(config, place, key.fold(level)) : [];
    });
  }

  /** Loads a model folder or Hugging Face's layout, from a path, a URL or an `hf:` name. */
  static async load(location: string | URL, options: TaskOptions = {}): Promise<Jukebox> {
    if (!(await isModelFolder(location, options)))
      return Jukebox.import(await openCheckpoint(location, options), options);
    const folder = await openModelFolder(location, { ...options, kind: KIND });
    const model = new Jukebox(
      parseSettings(JukeboxConfig, folder.config.settings, folder.settingsSource),
      parseSettings(Vocabulary, folder.config.extras ?? {}, `${location}: extras`),
    );
    await loadWeights(variablesOf(model.network), folder, options);
    return model;
  }

  /** Reads config.json beside the weights, and artists.json, genres.json and lyrics.json if they are there. */
  static async import(checkpoint: Checkpoint, options: TaskOptions = {}): Promise<Jukebox> {
    const { location } = checkpoint;
    const config = importedConfig(await configBeside(checkpoint, options), `${location}'s config.json`);
    const [artists, genres, characters] = await Promise.all(
      ["artists.json", "genres.json", "lyrics.json"].map(async (file) =>
        parseSettings(Ids.optional(), await readJsonBeside(location, file, options), `${location}'s ${file}`),
      ),
    );
    const model = new Jukebox(config, { artists, genres, characters });
    const variables = variablesOf(model.network);
    await loadWeights(variables, importedWeights(checkpoint, variables), options);
    return model;
  }

  /** Samples a second. */
  get rate(): number {
    return this.config.sampleRate;
  }

  /** The object whose variables are the weights. */
  get network(): object {
    return { vqvae: this.vqvae.network, priors: this.priors };
  }

  /** Sound of any length and rate, at all three levels. Silence fills up the last code of the top level. */
  async encode(sound: Sound, options: TaskOptions = {}): Promise<Song> {
    const [{ samples }, hop] = [resampleSound(sound, this.rate), this.vqvae.hop("top")];
    const padded = new Float32Array(Math.ceil(samples.length / hop) * hop);
    padded.set(samples);
    const song = { ...NO_CODES };
    for (const level of LEVELS) song[level] = await this.vqvae.encode(padded, level, options);
    return song;
  }

  /** One level alone. By default, the finest that is as long as the song. */
  async decode(song: Song, options: TaskOptions & { readonly level?: Level } = {}): Promise<Sound> {
    const samplesOf = (level: Level): number => song[level].length * this.vqvae.hop(level);
    const { level = LEVELS.reduce((best, next) => (samplesOf(next) >= samplesOf(best) ? next : best)) } = options;
    if (song[level].length === 0)
      throw new InputError(`the song has no codes of the ${level} level; choose another, or upsample it`);
    return { rate: this.rate, samples: await this.vqvae.decode(song[level], level, options) };
  }

  /** One song for each prompt, in one batch. */
  sample(prompts: Prompt | readonly Prompt[], options: SampleOptions): Promise<Song[]> {
    return sampleSongs(this, [prompts].flat(), options);
  }

  align(song: Song, prompt: Prompt, options: Placement & TaskOptions = {}): Promise<Alignment> {
    return alignLyrics(this, song, prompt, options);
  }

  /** For each level, its encoder and decoder for about a second of sound, and the logits of one window of its prior. */
  toOnnx(): OnnxExport[] {
    const { vqvae, rate } = this;
    const samples = Math.ceil(rate / vqvae.hop("top")) * vqvae.hop("top");
    return LEVELS.flatMap((level, index) => {
      const [number, prior] = [numberOf(level), this.priors.at(index)];
      const graphs = [
        exportOnnx(`${level}-encoder`, ({ sound }) => ({ codes: vqvae.network.encode(sound, number).codes }), {
          sound: full([1, samples], 0),
        }),
        exportOnnx(`${level}-decoder`, ({ codes }) => ({ sound: vqvae.network.decode(codes, number) }), {
          codes: full([1, samples / vqvae.hop(level)], 0, "int32"),
        }),
      ];
      if (!prior) return graphs;
      const blank = conditionsOf(prior, [{ total: 1, offset: 0, window: 1, artist: 0, genres: [], lyrics: [] }], rate);
      const inputs = { ...blank, codes: full([1, prior.config.context], 0, "int32") };
      const logits = (given: typeof inputs) => ({
        logits: prior.forward(prior.tokens(given.codes, given), prior.prepare(given)),
      });
      return [...graphs, exportOnnx(`${level}-prior`, logits, inputs)];
    });
  }

  /** Writes a model folder, and leaves its other files alone. Node only. */
  save(folder: string, { step }: Pick<ModelConfig, "step"> = {}): Promise<void> {
    const config = { kind: KIND, step, settings: this.config, extras: this.vocabulary };
    return saveModelFolder(folder, config, weightsOf(variablesOf(this.network)));
  }

  dispose(): Promise<void> {
    return this.vqvae.dispose();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }
}
