import type { Splits } from "../catalog.js";
import { TEST_SHARE, VAL_SHARE } from "../sources/splits.js";
import { sliceTiers } from "./textgrid.js";
import type { SoundClip } from "./types.js";

/** A `read` for `samples` samples, which `fill` copies from a place within them. */
export function paddedReader(samples: number, fill: (target: Float32Array, from: number) => void): SoundClip["read"] {
  return (start, count) => {
    const result = new Float32Array(count);
    const [from, to] = [Math.max(0, start), Math.min(samples, start + count)];
    if (from < to) fill(result.subarray(from - start, to - start), from);
    return result;
  };
}

export function sliceSound(clip: SoundClip, from: number, end: number, rate: number): SoundClip {
  const samples = Math.max(0, Math.min(end, clip.samples) - from);
  return {
    ...clip,
    samples,
    offset: clip.offset + from,
    tiers: sliceTiers(clip.tiers, from / rate, (from + samples) / rate),
    read: paddedReader(samples, (target, start) => target.set(clip.read(from + start, target.length))),
  };
}

/** Holds out the last tenth of each recording for testing, and the twentieth before it for validation. */
export function splitEachByTime(clips: readonly SoundClip[], rate: number): Splits<SoundClip> {
  const part = (from: number, to: number): SoundClip[] =>
    clips
      .map((clip) => sliceSound(clip, Math.ceil(from * clip.samples), Math.ceil(to * clip.samples), rate))
      .filter(({ samples }) => samples > 0);
  const [val, test] = [1 - TEST_SHARE - VAL_SHARE, 1 - TEST_SHARE];
  return { train: part(0, val), val: part(val, test), test: part(test, 1) };
}
