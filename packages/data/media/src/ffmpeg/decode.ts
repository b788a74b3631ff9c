import { MediaError } from "../errors.js";
import { fileVersion, readEdge } from "../files.js";
import type { Layout } from "../layout.js";
import { TIME_SLACK } from "../plan.js";
import type { TimedFrame } from "../types.js";
import { pictureFilters } from "./filters.js";
import { inputArgs, LOG_FRAMES, loggedTime, type VideoStream } from "./probe.js";
import { Ffmpeg } from "./process.js";

export interface DecodeOptions {
  readonly start?: number;
  readonly fps?: number;
  /** False spaces the times evenly, and spares ffmpeg logging each frame. */
  readonly exactTimes?: boolean;
  readonly signal?: AbortSignal;
}

// ffmpeg exits with 0 after all of these. Other complaints, such as those about chapters, are harmless.
export const CUT_SHORT =
  /partial file|File ended prematurely|exceeds containing master element|invalid as first byte of an EBML/;
const BROKEN_PACKET = /corrupt input packet/;
const BROKEN_PICTURE = /corrupt decoded frame|error while decoding|Decoding error|Error submitting packet to decoder/i;

/** Damage counts from the first frame on, so that one is always logged. */
const LOG_FIRST_FRAME = `split[all][first];[first]trim=end_frame=1,${LOG_FRAMES},nullsink;[all]null`;

/** Where to enter the file so that every frame from `start` on decodes. */
function seekTime({ format, origin, info }: VideoStream, start: number): number {
  // With an index ffmpeg finds the key frame, and a few frames cover reordering. In a broadcast stream it lands
  // anywhere, so a whole group of pictures must fit before `start`. Other streams have no times to seek by.
  const indexed = /mov|matroska|avi|flv|asf|mxf|nut|ogg|dv/.test(format);
  const earlier = indexed ? 8 : /^mpeg(ts)?$/.test(format) ? 300 : Number.POSITIVE_INFINITY;
  return start > earlier / info.fps ? origin + start - earlier / info.fps : 0;
}

function decodeArgs(
  stream: VideoStream,
  layout: Layout,
  { start = 0, fps, exactTimes = true }: DecodeOptions,
): string[] {
  const seek = seekTime(stream, start);
  const shift = (seconds: number): string => `setpts=PTS+(${Math.round(seconds * 1e6)})`;
  const filters = [
    ...(stream.interlaced ? ["yadif=deint=interlaced"] : []),
    "settb=AVTB",
    shift(seek - stream.origin - start),
    // Rounding up takes, for each tick, the frame that a player shows at that moment.
    ...(fps ? [shift(-TIME_SLACK), `fps=${fps}:round=up:start_time=0`] : []),
    ...(!fps && start > 0 ? [`trim=start=${-TIME_SLACK}`] : []),
    ...pictureFilters(stream, layout),
    exactTimes ? LOG_FRAMES : LOG_FIRST_FRAME,
    // The times are in the log now. Counting frames in their place keeps the muxer from objecting to uneven ones.
    "setpts=N",
  ];
  return [
    ...(seek > 0 ? ["-noaccurate_seek", "-ss", seek.toFixed(6)] : []),
    ...(stream.decoder ? ["-c:v", stream.decoder] : []),
    ...inputArgs(stream.path),
    ...["-vf", filters.join(","), "-fps_mode", "passthrough", "-enc_time_base", "1:1000000"],
    ...["-threads", "1", "-flush_packets", "0", "-f", "rawvideo", "pipe:1"],
  ];
}

/** Follows ffmpeg's log for the time of each frame and for signs of damage. */
class DecodeLog {
  damaged = false;
  #begun = false;
  readonly #times: number[] = [];
  #wake: (() => void) | undefined;
  #ended = false;

  constructor(readonly format: string) {}

  read(line: string): void {
    const time = loggedTime(line);
    if (time !== undefined) {
      this.#begun = true;
      this.#times.push(time);
      this.#wake?.();
    } else if (!line.includes("[info]")) {
      // Broadcast streams are cut and joined anywhere: they flag packets at each join, and may open mid-picture.
      this.damaged ||=
        CUT_SHORT.test(line) ||
        (this.format !== "mpegts" && BROKEN_PACKET.test(line)) ||
        (this.#begun && BROKEN_PICTURE.test(line));
    }
  }

  end(): void {
    this.#ended = true;
    this.#wake?.();
  }

  /** A frame is logged before it is written, but the two pipes may deliver them in either order. */
  async nextTime(): Promise<number | undefined> {
    if (this.#times.length === 0 && !this.#ended) {
      await new Promise<void>((wake) => {
        this.#wake = wake;
      });
    }
    return this.#times.shift();
  }
}

/** Cuts a stream of bytes into blocks of one size, each with a buffer of its own. */
async function* blocks(chunks: AsyncIterable<Uint8Array>, bytes: number): AsyncGenerator<Uint8Array> {
  let block = new Uint8Array(bytes);
  let filled = 0;
  for await (const chunk of chunks) {
    for (let used = 0; used < chunk.length; ) {
      const part = chunk.subarray(used, used + bytes - filled);
      block.set(part, filled);
      used += part.length;
      filled += part.length;
      if (filled < bytes) continue;
      yield block;
      block = new Uint8Array(bytes);
      filled = 0;
    }
  }
}

/** Every frame from `start` to the end of the file, where damage is reported. */
export async function* decodeVideo(
  stream: VideoStream,
  layout: Layout,
  options: DecodeOptions,
): AsyncGenerator<TimedFrame> {
  const { start = 0, fps, exactTimes = true, signal } = options;
  const { width, height } = layout.size;
  const log = new DecodeLog(stream.format);
  const ffmpeg = new Ffmpeg(decodeArgs(stream, layout, options), { signal, onLine: (line) => log.read(line) });
  void ffmpeg.succeeded.then(() => log.end());
  try {
    const interval = 1 / (fps ?? stream.info.fps);
    let [time, frames] = [start - interval, 0];
    for await (const data of blocks(ffmpeg.output, width * height * 3)) {
      const logged = (exactTimes ? await log.nextTime() : undefined) ?? Number.NaN;
      signal?.throwIfAborted();
      time = Number.isNaN(logged) ? time + interval : start + logged;
      frames++;
      yield { width, height, data, time: Math.round(time * 1e6) / 1e6 };
    }
    const succeeded = await ffmpeg.outcome(`reading ${stream.path}`);
    // A file that has gone is not one that ffmpeg cannot decode.
    if (!succeeded) await fileVersion(stream.path);
    if (log.damaged || (await lacksGifTrailer(stream))) {
      throw damageError(stream, start === 0 && !fps ? frames : undefined);
    }
    if (!succeeded) throw failure(stream.path, ffmpeg.firstError);
  } finally {
    await ffmpeg.stop();
  }
}

/** ffmpeg says nothing about a GIF that stops early. */
async function lacksGifTrailer({ format, path }: VideoStream): Promise<boolean> {
  return format === "gif" && !/\0;[\0\s]*$/.test(await readEdge(path, -64, 64));
}

function damageError({ path, info }: VideoStream, decoded: number | undefined): MediaError {
  const shortfall =
    decoded !== undefined && decoded < info.frames
      ? `: only ${decoded} of the ${info.frames} frames that it declares decode`
      : "";
  const remedy = "copy or download it again, or re-encode it with ffmpeg to keep what is left";
  return new MediaError(path, "truncated", `it is incomplete or damaged${shortfall}; ${remedy}`);
}

function failure(path: string, firstError: string | undefined): Error {
  if (firstError === undefined) return new Error(`${path}: ffmpeg was ended before it had read the file`);
  const remedy = /No such filter|Unknown decoder/.test(firstError)
    ? "install an ffmpeg built with libvpx and all its own filters"
    : "convert it to MP4";
  return new MediaError(path, "unreadable", `ffmpeg cannot decode it (${firstError}); ${remedy}`);
}
