import { MediaError } from "../errors.js";
import { fileVersion } from "../files.js";
import type { Sound } from "../sound/sound.js";
import { CUT_SHORT } from "./decode.js";
import { declaredSeconds, TEXT_FORMATS, whyUnreadable } from "./probe.js";
import { Ffmpeg, fileUrl } from "./process.js";

/** What a file says of its first sound track. */
export interface SoundTrack {
  /** As stored, whatever rate was asked for. */
  readonly rate: number;
  readonly channels: number;
  /** The file's own tags, by their names in lower case, such as `artist` and `genre`. */
  readonly tags: Readonly<Record<string, string>>;
}

export interface DecodeSoundOptions {
  readonly rate?: number;
  readonly start?: number;
  readonly end?: number;
  readonly signal?: AbortSignal;
}

/** Sun's AU format has the simplest header that gives the rate and channels: six big-endian words, then a comment. */
const AU = { headerBytes: 24, dataOffset: 4, rate: 16, channels: 20 };
const LOG_LINES = 10_000;

/** The mean of the channels of each whole frame in an AU stream of floats. */
async function* mixDown(chunks: AsyncIterable<Buffer>): AsyncGenerator<Sound & { readonly channels: number }> {
  let pending: Buffer = Buffer.alloc(0);
  let [rate, channels] = [0, 0];
  for await (const chunk of chunks) {
    pending = Buffer.concat([pending, chunk]);
    if (channels === 0) {
      if (pending.length < AU.headerBytes || pending.length < pending.readUInt32BE(AU.dataOffset)) continue;
      [rate, channels] = [pending.readUInt32BE(AU.rate), pending.readUInt32BE(AU.channels)];
      pending = pending.subarray(pending.readUInt32BE(AU.dataOffset));
    }
    const view = new DataView(pending.buffer, pending.byteOffset, pending.length);
    const samples = new Float32Array(Math.floor(pending.length / (4 * channels)));
    for (let i = 0; i < samples.length; i++) {
      let sum = 0;
      for (let channel = 0; channel < channels; channel++) sum += view.getFloat32(4 * (i * channels + channel));
      samples[i] = sum / channels;
    }
    pending = pending.subarray(4 * channels * samples.length);
    if (samples.length > 0) yield { rate, samples, channels };
  }
}

/** The first of each tag in the input's part of the log. A line without a name continues the one before. */
function tagsOf(log: readonly string[]): Record<string, string> {
  const tags = new Map<string, string>();
  let open: string | undefined;
  for (const line of log) {
    if (/\] (Stream mapping:|Output #0)/.test(line)) break;
    const [, name, value] = /^(?:\[info\] )? {4,}([\w-]*) *: ?(.*)$/.exec(line) ?? [];
    if (name === "" && open) tags.set(open, `${tags.get(open)}\n${value}`);
    else open = name && !tags.has(name.toLowerCase()) ? name.toLowerCase() : undefined;
    if (name && open) tags.set(open, value);
  }
  return Object.fromEntries(tags);
}

/** Whether far less was decoded than the header promises. Beside moving pictures, sound may well be shorter. */
function endsEarly(log: string, seconds: number): boolean {
  const unsure = /Estimating duration from bitrate|: Video: (?!.*\(attached pic\))/.test(log);
  return !unsure && seconds < 0.95 * declaredSeconds(log) - 0.25;
}

/** Streams the first sound track as one channel. Damage is reported where the stream ends. */
export async function* decodeSound(path: string, options: DecodeSoundOptions): AsyncGenerator<Sound, SoundTrack> {
  const { rate, start = 0, end, signal } = options;
  await fileVersion(path);
  const log: string[] = [];
  const args = [
    // No playlist is followed to the files that it names.
    ...["-protocol_whitelist", "file", "-i", fileUrl(path), "-map", "0:a:0", "-map_metadata", "-1"],
    // Trimming after decoding is exact in every format, and sound decodes fast.
    ...["-af", `asetpts=N/SR/TB,atrim=start=${start.toFixed(6)}${end === undefined ? "" : `:end=${end.toFixed(6)}`}`],
    ...(rate ? ["-ar", String(rate)] : []),
    ...["-c:a", "pcm_f32be", "-flush_packets", "0", "-f", "au", "pipe:1"],
  ];
  const ffmpeg = new Ffmpeg(args, { signal, onLine: (line) => log.length < LOG_LINES && log.push(line) });
  try {
    let [seconds, channels] = [0, 0];
    for await (const { channels: count, ...part } of mixDown(ffmpeg.output)) {
      signal?.throwIfAborted();
      if (!part.samples.every(Number.isFinite)) {
        throw new MediaError(path, "unreadable", "it holds samples that are not numbers; export it again");
      }
      [seconds, channels] = [seconds + part.samples.length / part.rate, count];
      yield part;
    }
    const succeeded = await ffmpeg.outcome(`reading ${path}`);
    const text = log.join("\n");
    if (TEXT_FORMATS.test(/Input #0, (\S+), from/.exec(text)?.[1] ?? "")) {
      throw new MediaError(path, "no-sound", "it is text, not sound; name the recording");
    }
    if (!succeeded && seconds === 0) throw await whyUnreadable(path, text, ffmpeg.firstError, "sound");
    const whole = end === undefined && seconds > 0;
    if (!succeeded || CUT_SHORT.test(text) || (whole && endsEarly(text, start + seconds))) {
      throw new MediaError(path, "truncated", "it is incomplete or damaged; copy or download it again");
    }
    if (seconds === 0) {
      const why =
        start > 0 ? `it has no sound after ${start} s; lower the start` : "its sound is empty; record it again";
      throw new MediaError(path, "too-short", why);
    }
    return { rate: Number(/: Audio: .*?, (\d+) Hz/.exec(text)?.[1]), channels, tags: tagsOf(log) };
  } finally {
    await ffmpeg.stop();
  }
}
