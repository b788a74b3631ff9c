import type { SpeechConfig } from "./config.js";

const LONGEST = 512;

/** In codes: the network sees [from, from + length), and its results for [keepFrom, keepTo) are those of a whole pass. */
export interface Tile {
  readonly from: number;
  readonly length: number;
  readonly keepFrom: number;
  readonly keepTo: number;
}

/** Covers any number of codes with overlapping tiles of few lengths, so that memory is bounded and graphs are reused. */
export function* tilesOf(count: number, { blocks }: SpeechConfig): Generator<Tile> {
  // Further than the slopes and convolutions of either half reach.
  const margin = 10 + blocks;
  const length = count < 8 * margin ? count : Math.min(LONGEST, 2 ** Math.floor(Math.log2(count)));
  for (let keepFrom = 0; keepFrom < count; ) {
    const from = Math.max(0, Math.min(keepFrom - margin, count - length));
    const keepTo = from + length === count ? count : from + length - margin;
    yield { from, length, keepFrom, keepTo };
    keepFrom = keepTo;
  }
}
