import { InputError, type TaskOptions } from "@reverie/base";
import type { WindowMetadata } from "./conditions.js";
import { LEVELS, type Level } from "./config.js";
import type { Prior } from "./network/prior.js";
import { type Labels, labelIds, lyricIds, type Vocabulary } from "./vocabulary.js";
import type { JukeboxVqVae } from "./vqvae.js";

/** The codes of each level, as far as they go. */
export type Song = Readonly<Record<Level, Int32Array>>;

export const NO_CODES: Song = { top: new Int32Array(), middle: new Int32Array(), bottom: new Int32Array() };

export interface Prompt extends Labels {
  /** Of the whole song. Each window sees the part around its own place in it. */
  readonly lyrics?: string;
}

/** Where the sound lies in the song that the top prior imagines, in seconds. */
export interface Placement {
  /** Default 0. */
  readonly offset?: number;
  /** Default: until the sound ends, or the shortest song that the model knows if that is longer. */
  readonly songSeconds?: number;
}

/** What sampling and alignment need of a model. */
export interface Parts {
  readonly rate: number;
  readonly vocabulary: Vocabulary;
  readonly vqvae: JukeboxVqVae;
  /** The top one first. */
  readonly priors: readonly Prior[];
}

/** A prompt as ids, for the window that starts at any code of a level. */
export interface Described {
  /** The characters of the lyrics that the prior reads. */
  readonly text: string;
  at(start: number): WindowMetadata;
}

/** The song's length in samples. */
function totalOf({ rate, priors }: Parts, samples: number, { offset = 0, songSeconds }: Placement): number {
  const { shortest = 0, longest = Infinity } = priors[0].config.timing ?? {};
  const end = offset + samples / rate;
  const total = songSeconds ?? Math.max(end, shortest);
  if (total < shortest || total >= longest) {
    const known = `the model knows songs of ${shortest} to under ${longest} s, and this one has ${Number(total.toFixed(2))}`;
    throw new InputError(`${songSeconds === undefined ? "seconds" : "songSeconds"}: ${known}; choose a length between`);
  }
  if (total < end) throw new InputError(`songSeconds: the sound ends at ${end.toFixed(2)} s, after the song; raise it`);
  return Math.round(total * rate);
}

/** Only the top prior refuses a name, since the published upsamplers know fewer than it does. */
export function describe(
  parts: Parts,
  level: Level,
  prompt: Prompt,
  options: Placement & TaskOptions & { samples: number },
): Described {
  const { rate, vocabulary, vqvae, priors } = parts;
  const { labels, lyrics, context } = priors[LEVELS.indexOf(level)].config;
  if (prompt.lyrics && !lyrics && level === "top")
    throw new InputError("lyrics: this model reads none; leave them out");
  const ids = labelIds(vocabulary, labels, prompt, { strict: level === "top" });
  const { text = "", ids: characters = [] } = lyrics ? lyricIds(vocabulary, lyrics, prompt.lyrics ?? "", options) : {};
  const [hop, total, offset] = [
    vqvae.hop(level),
    totalOf(parts, options.samples, options),
    Math.round((options.offset ?? 0) * rate),
  ];
  return {
    text,
    at: (start) => ({ ...ids, lyrics: characters, total, offset: offset + start * hop, window: context * hop }),
  };
}
