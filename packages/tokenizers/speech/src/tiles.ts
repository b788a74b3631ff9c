import { type Piece, piecesOf } from "@reverie/music/parts";
import type { SpeechConfig } from "./config.js";

const LONGEST = 512;

/** Covers any number of codes with pieces of few lengths, so that memory is bounded and graphs are reused. */
export function tilesOf(count: number, { blocks }: SpeechConfig): Iterable<Piece> {
  // Further than the slopes and convolutions of either half reach.
  const reach = 10 + blocks;
  return piecesOf(count, count < 8 * reach ? count : Math.min(LONGEST, 2 ** Math.floor(Math.log2(count))), reach);
}
