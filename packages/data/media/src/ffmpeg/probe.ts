import { createInterface } from "node:readline";
import { MediaError } from "../errors.js";
import { fileVersion, readEdge } from "../files.js";
import { MAX_SIDE, requireSize } from "../size.js";
import { DEFAULT_FPS, type MediaInfo, type Size } from "../types.js";
import { Ffmpeg, fileUrl } from "./process.js";

export interface Colour {
  readonly range: string;
  readonly matrix: string;
  readonly primaries: string;
  readonly transfer: string;
}

/** What decoding needs to know of a file's video stream. */
export interface VideoStream {
  readonly path: string;
  readonly info: MediaInfo;
  /** ffmpeg's name for the container. */
  readonly format: string;
  /** Time of the first frame, which is later than 0 when the sound starts first. */
  readonly origin: number;
  readonly colour: Colour;
  readonly squarePixels: boolean;
  readonly interlaced: boolean;
  readonly transparent: boolean;
  /** A decoder to use in place of ffmpeg's choice. */
  readonly decoder?: string;
}

/** Logs each frame that passes, with its time in microseconds. */
export const LOG_FRAMES = "settb=AVTB,showinfo=checksum=0";

/** The time of the frame that a line of the log is about, if it is about one. */
export function loggedTime(line: string): number | undefined {
  const microseconds = /\bn: *\d+ pts: *(-?\d+|NOPTS) /.exec(line)?.[1];
  return microseconds === undefined ? undefined : Number(microseconds) / 1e6;
}

/** A capital V leaves out cover art. */
export function inputArgs(path: string): string[] {
  return ["-max_pixels", String(MAX_SIDE ** 2), "-i", fileUrl(path), "-map", "0:V:0"];
}

/** Demuxers that make "video" of text, or of other files that a text names. */
export const TEXT_FORMATS = /^(tty|concat|hls|dash|bin|xbin|adf|idf)$/;
const ALPHA_FORMATS = /^(yuva|ya\d|gbrap|pal8|rgba|bgra|argb|abgr|ayuv|vuya)/;
const ALPHA_DECODERS: Readonly<Record<string, string>> = { vp8: "libvpx", vp9: "libvpx-vp9" };

const PROBES_KEPT = 256;
const probes = new Map<string, VideoStream>();

/** Reads the header and the first frame. Starting ffmpeg is most of the cost, so recent answers are kept. */
export async function probeVideo(path: string, signal?: AbortSignal): Promise<VideoStream> {
  const version = await fileVersion(path);
  const stream = probes.get(version) ?? (await describe(path, await logFirstFrame(path, signal), signal));
  probes.set(version, stream);
  const [oldest] = probes.keys();
  if (probes.size > PROBES_KEPT) probes.delete(oldest);
  return stream;
}

async function logFirstFrame(path: string, signal?: AbortSignal): Promise<string[]> {
  const log: string[] = [];
  const args = ["-threads", "1", ...inputArgs(path), "-vf", LOG_FRAMES, "-frames:v", "1", "-f", "null", "-"];
  const ffmpeg = new Ffmpeg(args, { signal, onLine: (line) => log.length < 10_000 && log.push(line) });
  await ffmpeg.outcome(`reading ${path}`);
  if (log.some((line) => loggedTime(line) !== undefined)) return log;
  if (log.length === 0 || /Unrecognized option|Option not found/.test(log.join())) {
    throw new Error(`ffmpeg does not run (${ffmpeg.firstError ?? "no output"}); install version 5.1 or later`);
  }
  throw await whyUnreadable(path, log.join("\n"), ffmpeg.firstError);
}

export async function whyUnreadable(
  path: string,
  log: string,
  firstError = "no frame decodes",
  wanted: "video" | "sound" = "video",
): Promise<MediaError> {
  // A file that has gone is not one that ffmpeg cannot read.
  await fileVersion(path);
  const [, width, height] = /Picture size (\d+)x(\d+)/.exec(log) ?? [];
  if (width) requireSize(path, { width: Number(width), height: Number(height) });
  if (/matches no streams/.test(log)) {
    if (wanted === "sound") return new MediaError(path, "no-sound", "it has no sound track; choose a file with sound");
    return new MediaError(path, "no-video", "it has no video stream; choose a file with moving pictures");
  }
  // ffmpeg misses an index in any file named .mp4, so the signature decides whether this ever was one.
  const lostIndex = /moov atom not found/.test(log) && /ftyp|mdat/.test(await readEdge(path, 0, 64));
  if (lostIndex || /partial file|ended prematurely|End of file|error reading header/.test(log)) {
    return new MediaError(path, "truncated", "it is incomplete or damaged; copy or download it again");
  }
  const reason = /moov atom not found|Invalid data found/.test(firstError) ? "unknown format" : firstError;
  const [kind, format] = wanted === "video" ? ["a video", "MP4"] : ["sound", "WAV"];
  return new MediaError(
    path,
    "unreadable",
    `it is not ${kind} that ffmpeg can read (${reason}); convert it to ${format}`,
  );
}

async function describe(path: string, log: readonly string[], signal?: AbortSignal): Promise<VideoStream> {
  const text = log.join("\n");
  const format = /Input #0, (\S+), from/.exec(text)?.[1] ?? "";
  if (TEXT_FORMATS.test(format)) throw new MediaError(path, "no-video", "it is text, not a video; name the video");

  const header = log.find((line) => /Stream #0:\d+.*: Video: /.test(line) && !line.includes("(attached pic)")) ?? "";
  const frame = log.find((line) => loggedTime(line) !== undefined) ?? "";
  const [, width, height] = (/ s:(\d+)x(\d+)/.exec(frame) ?? []).map(Number);
  const [, across, down] = (/ sar:(\d+)\/(\d+)/.exec(frame) ?? []).map(Number);
  const size = displaySize({ width, height }, across / down || 1);
  requireSize(path, size);

  // WebM keeps transparency in a side channel, which only libvpx decodes.
  const decoder = /alpha_mode *: 1/i.test(text) ? ALPHA_DECODERS[/Video: (\w+)/.exec(header)?.[1] ?? ""] : undefined;
  // A GIF's header rate is a guess from its first frames.
  const timing = (format === "gif" ? undefined : declaredTiming(text, header)) ?? (await countPackets(path, signal));
  return {
    path,
    info: { kind: "video", ...size, ...timing },
    format,
    origin: loggedTime(frame) || 0,
    colour: colourOf(text, /fmt:(\w+)/.exec(frame)?.[1] ?? "", { width, height }),
    squarePixels: size.width === width && size.height === height,
    interlaced: / i:[TB] /.test(frame) || /(top|bottom) (coded )?first/.test(header),
    transparent: decoder !== undefined || ALPHA_FORMATS.test(/fmt:(\w+)/.exec(frame)?.[1] ?? ""),
    decoder,
  };
}

/** Like browsers, stretches one side and never shrinks the other. */
function displaySize({ width, height }: Size, pixelAspect: number): Size {
  return pixelAspect >= 1
    ? { width: Math.round(width * pixelAspect), height }
    : { width, height: Math.round(height / pixelAspect) };
}

function colourOf(log: string, pixelFormat: string, { width, height }: Size): Colour {
  const [, range = "unknown", tagged = "unknown", primaries = "unknown", transfer = "unknown"] =
    /color_range:(\S+) color_space:(\S+) color_primaries:(\S+) color_trc:(\S+)/.exec(log) ?? [];
  // Players take untagged high-definition video for BT.709, where ffmpeg would use BT.601.
  const highDefinition = Math.max(width, height) >= 1280 || Math.min(width, height) > 576;
  const matrix = tagged === "unknown" && highDefinition && pixelFormat.startsWith("yuv") ? "bt709" : tagged;
  return { range, matrix, primaries, transfer };
}

type Timing = Pick<MediaInfo, "fps" | "duration" | "frames">;

/** The length that the header gives, or NaN. */
export function declaredSeconds(log: string): number {
  const [, hours, minutes, seconds] = (/ Duration: (\d+):(\d+):([\d.]+), /.exec(log) ?? []).map(Number);
  return hours * 3600 + minutes * 60 + seconds;
}

function declaredTiming(log: string, header: string): Timing | undefined {
  const duration = declaredSeconds(log);
  const rounded = Number(/, ([\d.]+) fps/.exec(header)?.[1]);
  if (!(duration > 0 && rounded > 0)) return undefined;
  // The header rounds 30000/1001 to 29.97.
  const [, frames, per] = (/config in .*frame_rate: (\d+)\/(\d+)/.exec(log) ?? []).map(Number);
  const fps = Math.abs(frames / per - rounded) < 0.006 ? frames / per : rounded;
  return { fps, duration, frames: Math.max(1, Math.round(duration * fps)) };
}

/** For files that declare no length, such as a browser's recordings. Reads the file without decoding it. */
async function countPackets(path: string, signal?: AbortSignal): Promise<Timing> {
  const ffmpeg = new Ffmpeg([...inputArgs(path), "-c", "copy", "-f", "framecrc", "pipe:1"], { signal });
  let [tick, frames, first, last] = [0, 0, 0, 0];
  try {
    for await (const line of createInterface({ input: ffmpeg.output })) {
      const [, count, per] = /^#tb 0: (\d+)\/(\d+)/.exec(line) ?? [];
      if (count) tick = Number(count) / Number(per);
      if (line.startsWith("#")) continue;
      const [, time, , length] = line.split(",").map(Number);
      if (frames++ === 0) first = time;
      last = time + length;
    }
    // A count that was cut short would be cached as the file's length.
    if (!(await ffmpeg.outcome(`reading ${path}`))) await fileVersion(path);
  } finally {
    await ffmpeg.stop();
  }
  frames = Math.max(1, frames);
  const duration = (last - first) * tick || frames / DEFAULT_FPS;
  return { fps: Number((frames / duration).toFixed(3)), duration, frames };
}
