import type { MediaInfo } from "@reverie/media";
import { spread } from "../batches/orders.js";
import { digest } from "../catalog.js";
import type { Split } from "../types.js";
import type { DecodeRequest } from "./decode.js";
import { TEST_SHARE, VAL_SHARE } from "./splits.js";

/** Cautious speeds of one core, which only decide whether a source is worth dividing. */
const VIDEO_PIXELS_A_SECOND = 1e8;
const IMAGE_PIXELS_A_SECOND = 2e7;
const SECONDS_AN_IMAGE = 0.002;
const EXCERPT_SECONDS = 10;
/** Excerpts of large frames are shorter, so that one takes about this long to decode. */
const EXCERPT_COST = 1;
const WINDOWS_AN_EXCERPT = 4;

/** A stretch of a source that is decoded in one go. */
export interface Excerpt {
  readonly request: DecodeRequest;
  /** Its place among those of the source. */
  readonly number: number;
  /** Where it belongs if the source is split by time. */
  readonly split: Split;
  /** The frames that it is expected to give. */
  readonly frames: number;
}

export function decodingSeconds({ kind, width, height, frames }: MediaInfo): number {
  const area = width * height;
  return frames * (kind === "video" ? area / VIDEO_PIXELS_A_SECOND : SECONDS_AN_IMAGE + area / IMAGE_PIXELS_A_SECOND);
}

export interface Division {
  readonly window: number;
  /** The seconds that decoding the whole source would take. */
  readonly cost: number;
  /** Chooses the first excerpt, so that a sample of many videos is not all titles or all credits. */
  readonly name: string;
}

/**
 * Divides a source into excerpts, in an order that can be broken off anywhere. The first three lie in the training,
 * test and validation parts of a source that is split by time.
 * @param planned the source as `whole` would give it
 */
export function divide(whole: Excerpt, planned: MediaInfo, { window, cost, name }: Division): Excerpt[] {
  const affordable = Math.min(EXCERPT_SECONDS, (planned.duration * EXCERPT_COST) / cost);
  const seconds = Math.max(affordable, (WINDOWS_AN_EXCERPT * window) / planned.fps);
  const count = Math.floor(planned.duration / seconds);
  if (count < 3) return [whole];
  const { footage, range = [0, planned.frames] } = whole.request;
  const timeAt = (i: number): number => (footage.start ?? 0) + (planned.duration * i) / count;
  const frameAt = (i: number): number => range[0] + Math.round(((range[1] - range[0]) * i) / count);
  const numbers = Array.from({ length: count }, (_, i) => i);
  const firstTest = count - Math.ceil(count * TEST_SHARE);
  const firstVal = Math.max(2, firstTest - Math.ceil(count * VAL_SHARE));
  const opening = Number.parseInt(digest(name).slice(0, 8), 16) % firstVal;
  return [...new Set([opening, count - 1, firstTest - 1, ...spread(numbers)])].map((i) => ({
    request:
      planned.kind === "video"
        ? { footage: { ...footage, start: timeAt(i), end: i < count - 1 ? timeAt(i + 1) : footage.end } }
        : { footage, range: [frameAt(i), frameAt(i + 1)] },
    number: i,
    split: i >= firstTest ? "test" : i >= firstVal ? "val" : "train",
    frames: whole.frames / count,
  }));
}
