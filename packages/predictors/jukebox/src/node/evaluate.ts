import { mean } from "@reverie/base";
import { openSounds, type SoundDataset, type Split, TUNE_SCALES } from "@reverie/datasets";
import { peakOf, type Sound } from "@reverie/media/sound";
import { type EvaluateOptions, requireSignal, stretchesOf } from "@reverie/music/node";
import { randomKey } from "@reverie/tensor";
import { LEVELS, type Level } from "../config.js";
import type { Jukebox } from "../jukebox.js";
import { readNotes } from "./notes.js";
import { levelJudge, levelSnr } from "./scores.js";

const STRETCH_SECONDS = 4;
const SEMITONES = 12;

interface ScaleScores {
  readonly source: string;
  readonly notes: number;
  /** The share of them that are in the scale of their song's genre. */
  readonly inScale: number;
  /** The same against every genre's scale, which is what they would score if the label made no difference. */
  readonly anyLabel: number;
  /** What notes of any pitch would score. */
  readonly chance: number;
  /** The share of the time in which a note is heard, and how many of its scale's notes a song uses. */
  readonly pitched: number;
  readonly variety: number;
}

interface LevelScores {
  readonly level: Level;
  readonly bitRate: number;
  /** In decibels; silence would score 0. */
  readonly snr: number;
  readonly bitsPerCode?: number;
  /** The same, by the codes' frequencies in the training data. */
  readonly frequencyBits?: number;
}

export interface JukeboxScores {
  readonly levels: readonly LevelScores[];
  /** For a model of the synthetic tunes: generated songs as each level decodes them, and the data's own. */
  readonly scales?: readonly ScaleScores[];
  readonly protocol: {
    readonly data: string;
    readonly split: Split;
    readonly limit: number;
    readonly songs?: number;
    readonly seed: number;
  };
}

interface Tune {
  readonly sound: Sound;
  readonly genre: string;
}

export function scaleScores(source: string, songs: readonly Tune[]): ScaleScores {
  const heard = songs.map(({ sound, genre }) => ({ genre, notes: readNotes(sound) }));
  const notes = heard.flatMap(({ genre, notes }) => notes.map((note) => ({ ...note, genre })));
  const fits = (pitch: number, genre: string): number => Number(TUNE_SCALES[genre].includes(pitch % SEMITONES));
  const seconds = songs.reduce((sum, { sound }) => sum + sound.samples.length / sound.rate, 0);
  return {
    source,
    notes: notes.length,
    inScale: mean(notes.map(({ pitch, genre }) => fits(pitch, genre))) || 0,
    anyLabel: mean(notes.flatMap(({ pitch }) => Object.keys(TUNE_SCALES).map((genre) => fits(pitch, genre)))) || 0,
    chance: mean(songs.map(({ genre }) => TUNE_SCALES[genre].length / SEMITONES)),
    pitched: notes.reduce((sum, note) => sum + note.seconds, 0) / seconds,
    variety: mean(
      heard.map(
        ({ genre, notes }) =>
          TUNE_SCALES[genre].filter((step) => notes.some(({ pitch }) => pitch % SEMITONES === step)).length,
      ),
    ),
  };
}

/** Songs are drawn from nothing but an artist and a genre, at the model's own temperatures. */
async function scoreScales(
  model: Jukebox,
  dataset: SoundDataset,
  options: EvaluateOptions & { songs: number },
): Promise<ScaleScores[] | undefined> {
  const [genres, artists] = [model.vocabulary.genres, model.vocabulary.artists].map(Object.keys);
  const isTunes = (genre: string): boolean => Object.hasOwn(TUNE_SCALES, genre);
  if (model.priors.length === 0 || genres.length === 0 || !genres.every(isTunes)) return undefined;
  const { split = "test", seed = 0, signal, onProgress } = options;
  const prompts = Array.from({ length: options.songs }, (_, i) => ({
    genre: genres[i % genres.length],
    artist: artists.at(Math.floor(i / genres.length) % artists.length),
  }));
  const songs = await model.sample(prompts, { seconds: STRETCH_SECONDS, key: randomKey(seed), signal, onProgress });
  const scores: ScaleScores[] = [];
  for (const level of LEVELS.slice(0, model.priors.length)) {
    const made: Tune[] = [];
    for (const [i, song] of songs.entries()) made.push({ ...prompts[i], sound: await model.decode(song, { level }) });
    scores.push(scaleScores(level, made));
  }
  const real = dataset
    .clips(split)
    .slice(0, options.songs)
    .flatMap(({ labels: { genre = "" }, read, samples }) =>
      isTunes(genre) ? { genre, sound: { rate: dataset.rate, samples: read(0, samples) } } : [],
    );
  return real.length > 0 ? [...scores, scaleScores("data", real)] : scores;
}

/** Scores each level on up to `limit` held-out windows, and a model of tunes on `songs` new ones. */
export async function evaluateJukebox(
  model: Jukebox,
  options: EvaluateOptions & { readonly songs?: number },
): Promise<JukeboxScores> {
  const { data, split = "test", limit = 64, songs = 32, seed = 0, signal, onProgress } = options;
  const { rate, vqvae } = model;
  const dataset = await openSounds(data, { ...options, rate });
  const stretches = stretchesOf(dataset, split, STRETCH_SECONDS * rate, limit);
  requireSignal(data, split, Math.max(...stretches.map(peakOf)));
  const levels: LevelScores[] = [];
  for (const [index, level] of LEVELS.entries()) {
    signal?.throwIfAborted();
    onProgress?.({ task: "scoring", done: index, total: LEVELS.length });
    const judge = index < model.priors.length ? await levelJudge(model, level, dataset, split, limit) : undefined;
    const bitRate = (Math.log2(vqvae.size) * rate) / vqvae.hop(level);
    levels.push({
      level,
      bitRate,
      snr: await levelSnr(model, level, stretches),
      bitsPerCode: await judge?.bits(),
      frequencyBits: judge?.frequencies,
    });
  }
  const scales = await scoreScales(model, dataset, { ...options, songs });
  return { levels, scales, protocol: { data, split, limit, songs: scales && songs, seed } };
}
