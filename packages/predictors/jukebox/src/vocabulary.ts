// Jukebox's tokeniser: names and lyrics to ids. Id 0 is the unknown artist, the unknown genre and no character.
import { InputError, nearest, type TaskOptions } from "@reverie/base";
import { z } from "zod";
import type { LabelsConfig, LyricsConfig } from "./config.js";

const ALPHABET = `ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789.,:;!?-+'"()[] \t\n`;
const MOST_LISTED = 12;

export const Ids = z.record(z.string(), z.int().nonnegative());
export const Vocabulary = z.object({
  artists: Ids.default({}),
  genres: Ids.default({}),
  /** Absent for the standard alphabet. */
  characters: Ids.optional(),
});
export type Vocabulary = z.output<typeof Vocabulary>;

export interface Labels {
  /** Default: the unknown one. */
  readonly artist?: string;
  /** Default: the unknown one. */
  readonly genre?: string;
}

/** The keys under which a name is listed. */
export function spell(name: string, field: "artist" | "genre", spelling: LabelsConfig["spelling"]): string[] {
  const lower = name.trim().normalize("NFC").toLowerCase();
  if (spelling === "v3") return [lower];
  const words = lower.split(/[^a-z0-9.]+/).filter(Boolean);
  return (field === "artist" ? [words.join("_")] : words).map((key) => `${key}.v2`);
}

function unknownName(field: string, name: string, key: string, keys: readonly string[]): InputError {
  if (keys.length === 0) {
    const remedy = `leave it out, or train on recordings that have the label "${field}"`;
    return new InputError(`${field}: the model knows no ${field}s at all; ${remedy}`);
  }
  const plain = (each: string): string => each.replace(/\.v2$/, "");
  const close = nearest(plain(key), keys.map(plain));
  const listed = `choose from ${keys.slice(0, MOST_LISTED).map(plain).join(", ")}${keys.length > MOST_LISTED ? ", …" : ""}`;
  const remedy = close ? `did you mean "${close}"?` : `${listed}, or leave it out`;
  return new InputError(`${field}: the model knows no ${field} "${name}"; ${remedy}`);
}

/** When `strict`, a name that the prior does not know is refused. Otherwise it is the unknown one. */
export function labelIds(
  vocabulary: Vocabulary,
  config: LabelsConfig | undefined,
  labels: Labels,
  { strict }: { readonly strict: boolean },
): { artist: number; genres: number[] } {
  const idsOf = (field: "artist" | "genre"): number[] => {
    const name = labels[field];
    if (name === undefined) return [0];
    const spelling = config?.spelling ?? "v3";
    const fits = ([key, id]: [string, number]): boolean =>
      id < (config?.[`${field}s`] ?? 0) && key.endsWith(".v2") === (spelling === "v2");
    const known = new Map(Object.entries(vocabulary[`${field}s`]).filter(fits));
    const keys = spell(name, field, spelling);
    return (keys.length > 0 ? keys : [name]).map((key) => {
      if (strict && !known.has(key)) throw unknownName(field, name, key, [...known.keys()]);
      return known.get(key) ?? 0;
    });
  };
  const [[artist], genres, slots] = [idsOf("artist"), idsOf("genre"), config?.slots ?? 1];
  if (strict && genres.length > slots) {
    throw new InputError(`genre: "${labels.genre}" is ${genres.length} genres to this model; give at most ${slots}`);
  }
  return { artist, genres: genres.slice(0, slots) };
}

/** The characters that a prior can read, and their ids. Accents are dropped, and a backslash is a new line. */
export function lyricIds(
  { characters }: Vocabulary,
  { vocabulary }: LyricsConfig,
  lyrics: string,
  { onNote }: TaskOptions = {},
): { text: string; ids: number[] } {
  // The later models have one id fewer, for want of a plus sign.
  const alphabet = [...(vocabulary > ALPHABET.length ? ALPHABET : ALPHABET.replace("+", ""))];
  const listed = characters ? Object.entries(characters) : alphabet.map((letter, i) => [letter, i + 1] as const);
  const known = new Map(listed.filter(([, id]) => id < vocabulary));
  const lines = lyrics.split(/\r\n?|[\n\\]/).map((line) => line.trimEnd());
  const typed = lines.join("\n").trim().replace(/[‘’]/g, "'").replace(/[“”]/g, '"').replace(/[–—]/g, "-");
  const all = [...typed.normalize("NFKD").replace(/\p{M}/gu, "")];
  const kept = all.filter((letter) => known.has(letter));
  const dropped = [...new Set(all.filter((letter) => !known.has(letter)))];
  if (dropped.length > 0) {
    onNote?.(`left out of the lyrics, since the model's alphabet lacks them: ${dropped.slice(0, 40).join(" ")}`);
  }
  return { text: kept.join(""), ids: kept.map((letter) => known.get(letter) ?? 0) };
}
