import { type Tensor, tensor } from "@reverie/tensor";
import { factorOf, type TimingConfig } from "./config.js";
import type { Conditions, Prior } from "./network/prior.js";

/** One window of one song. Lengths are in samples. */
export interface WindowMetadata {
  readonly total: number;
  readonly offset: number;
  readonly window: number;
  readonly artist: number;
  readonly genres: readonly number[];
  /** Of the whole song. */
  readonly lyrics: readonly number[];
  /** The codes of the level above, from the window's start on. */
  readonly upper?: ArrayLike<number>;
}

/** The `length` characters around the window's middle, as places in the song's lyrics. Short lyrics start below 0. */
export function firstCharacter({ lyrics, total, offset, window }: WindowMetadata, length: number): number {
  if (lyrics.length <= length) return lyrics.length - length;
  const middle = Math.floor((lyrics.length * (offset + window / 2)) / total);
  return Math.max(0, Math.min(middle - Math.floor(length / 2), lyrics.length - length));
}

/** Three rows of `count` bins. The arithmetic is float32's, so that edges fall where the original's do. */
function timingBins(
  { total, offset, window }: WindowMetadata,
  { bins, shortest, longest }: TimingConfig,
  count: number,
  sampleRate: number,
): number[] {
  const f = Math.fround;
  const [low, high] = [shortest * sampleRate, longest * sampleRate];
  const sweep = (from: number, to: number, least: number, most: number): number[] =>
    Array.from({ length: count }, (_, t) => {
      const value = f(from + f(f(to - from) * f(t / count)));
      const bin = Math.floor(f(bins * f(f(value - f(least)) / f(most - least))));
      return Math.max(0, Math.min(bin, bins - 1));
    });
  return [
    ...sweep(f(total), f(total), low, high),
    ...sweep(f(offset), f(offset + window), 0, high),
    ...sweep(f(offset / total), Math.min(1, f((offset + window) / total)), 0, 1),
  ];
}

/** Rows of equal length -> int32 [rows, length] */
export function rowsToTensor(rows: readonly ArrayLike<number>[]): Tensor {
  const values = new Int32Array(rows.length * rows[0].length);
  for (const [b, row] of rows.entries()) values.set(row, b * row.length);
  return tensor(values, [rows.length, rows[0].length]);
}

/** `length` values from `start` on, with `filler` wherever there is none. */
export const cut = (values: ArrayLike<number>, start: number, length: number, filler = 0): number[] =>
  Array.from({ length }, (_, i) => values[start + i] ?? filler);

/** A batch of windows, as a prior takes it. */
export function conditionsOf(
  { config, place }: Prior,
  windows: readonly WindowMetadata[],
  sampleRate: number,
): Conditions {
  const { context, labels, timing, lyrics } = config;
  const { above } = place;
  const each = (row: (window: WindowMetadata) => readonly number[]): Tensor => rowsToTensor(windows.map(row));
  const bins = timing && windows.flatMap((window) => timingBins(window, timing, context, sampleRate));
  return {
    artist: each(({ artist }) => [artist]),
    genres: each(({ genres }) => cut(genres, 0, labels?.slots ?? 1, -1)),
    ...(bins && { timing: tensor(Int32Array.from(bins), [windows.length, 3, context]) }),
    ...(lyrics && {
      lyrics: each((window) => cut(window.lyrics, firstCharacter(window, lyrics.length), lyrics.length)),
    }),
    ...(above && { upper: each(({ upper = [] }) => cut(upper, 0, context / factorOf(above))) }),
  };
}
