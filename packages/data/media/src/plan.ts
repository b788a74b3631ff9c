import { InputError } from "@reverie/base";
import { layOut } from "./layout.js";
import type { FootageOptions } from "./options.js";
import { parseFootage } from "./parse.js";
import type { MediaInfo } from "./types.js";

/** Seconds within which two times are the same. WebM and MKV round them to milliseconds. */
export const TIME_SLACK = 0.0009;

/** How many frames at a steady rate come before a time. */
export function framesBefore(time: number, fps: number): number {
  return Math.max(0, Math.ceil((time - TIME_SLACK) * fps));
}

export interface FootagePlan extends MediaInfo {
  /** What fitting to the size cuts, pads or stretches. */
  readonly note?: string;
}

/** What reading a source with these options will give, worked out without reading it. */
export function planFootage(info: MediaInfo, options: FootageOptions): FootagePlan {
  const footage = parseFootage(options);
  const { start = 0, end = Number.POSITIVE_INFINITY, fps = info.fps } = footage;
  const { size, note } = layOut(info, footage);
  // Images have no rate of their own, so `fps` states it, and none is dropped or repeated.
  const resampled = info.kind === "video" && footage.fps !== undefined;
  const length = info.kind === "video" ? info.duration : info.frames / fps;
  if (start >= length) {
    throw new InputError(
      `start: ${start} s is past the end of the footage, at ${Number(length.toFixed(2))} s; lower it`,
    );
  }
  const stop = Math.min(end, length);
  const frames = resampled
    ? framesBefore(stop - start, fps)
    : (end < length ? Math.min(info.frames, framesBefore(end, fps)) : info.frames) - framesBefore(start, fps);
  return { kind: info.kind, ...size, fps, duration: stop - start, frames: Math.max(0, frames), note };
}
