import type { TaskOptions } from "@reverie/base";
import { decodeSound, type SoundTrack } from "./ffmpeg/decode-sound.js";
import { parseFootage } from "./parse.js";
import { joinSounds, peakOf, requireRate, type Sound } from "./sound/sound.js";

export interface ReadSoundOptions extends TaskOptions {
  /** Samples a second. By default, the file's own. */
  readonly rate?: number;
  /** In seconds. */
  readonly start?: number;
  readonly end?: number;
}

export interface SoundInfo extends SoundTrack {
  /** Of what was read. */
  readonly samples: number;
  readonly duration: number;
  readonly peak: number;
}

/** The first sound track of any file that ffmpeg reads, as the mean of its channels, in parts of no fixed length. */
export function streamSound(path: string, options: ReadSoundOptions = {}): AsyncGenerator<Sound, SoundTrack> {
  const { start, end } = parseFootage({ start: options.start, end: options.end });
  if (options.rate !== undefined) requireRate(options.rate);
  return decodeSound(path, { ...options, start, end });
}

/** Decodes all of a file, and describes it. `onPart` sees the sound as it passes. */
export async function checkSound(
  path: string,
  options: ReadSoundOptions & { readonly onPart?: (part: Sound) => void } = {},
): Promise<SoundInfo> {
  let track: SoundTrack = { rate: 0, channels: 0, tags: {} };
  async function* parts(): AsyncGenerator<Sound> {
    track = yield* streamSound(path, options);
  }
  let [samples, duration, peak] = [0, 0, 0];
  for await (const part of parts()) {
    options.onPart?.(part);
    samples += part.samples.length;
    [duration, peak] = [samples / part.rate, Math.max(peak, peakOf(part.samples))];
  }
  return { ...track, samples, duration, peak };
}

/** All of `streamSound`, in memory. */
export async function readSound(path: string, options: ReadSoundOptions = {}): Promise<Sound> {
  const parts: Sound[] = [];
  for await (const part of streamSound(path, options)) parts.push(part);
  return joinSounds(parts);
}
