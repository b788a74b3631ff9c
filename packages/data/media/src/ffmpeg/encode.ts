import { buffer } from "node:stream/consumers";
import type { Frame, Size } from "../types.js";
import { EXACT_SCALING } from "./filters.js";
import { Ffmpeg, fileUrl } from "./process.js";

export type Container = "mp4" | "webm" | "gif";

// Tagged in full, since players guess differently about untagged colour.
const YUV = [
  ...["-vf", `scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+${EXACT_SCALING},format=yuv420p`],
  ...["-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "iec61966-2-1", "-color_range", "tv"],
];
const H264 = ["-c:v", "libx264", "-preset", "veryfast", "-crf", "12"];
const VP9 = ["-c:v", "libvpx-vp9", "-b:v", "0", "-crf", "14", "-cpu-used", "4", "-row-mt", "1"];
// A palette for each frame, since one for the whole clip would keep every frame in memory.
const PALETTE = "split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1:dither=none";

/** Browsers play H.264 only with 4:2:0 chroma, which it can store at even sizes alone. */
export function fitsH264({ width, height }: Size): boolean {
  return width % 2 === 0 && height % 2 === 0;
}

function codecArgs(container: Container, size: Size, fps: number): string[] {
  if (container === "gif") return ["-vf", PALETTE, "-loop", "0", "-final_delay", String(Math.round(100 / fps))];
  if (container === "webm") return [...YUV, ...VP9];
  return [...YUV, ...(fitsH264(size) ? H264 : VP9), "-movflags", "+faststart"];
}

export interface EncodeOptions {
  readonly container: Container;
  readonly size: Size;
  readonly fps: number;
  /** Without a path the encoded bytes are returned. */
  readonly path?: string;
  readonly signal?: AbortSignal;
}

export async function encodeVideo(frames: AsyncIterable<Frame>, options: EncodeOptions): Promise<Uint8Array> {
  const { container, size, fps, path, signal } = options;
  const args = [
    ...["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", `${size.width}x${size.height}`, "-framerate", String(fps)],
    ...["-i", "pipe:0", ...codecArgs(container, size, fps)],
    ...["-fflags", "+bitexact", "-f", container, "-y", path ? fileUrl(path) : "pipe:1"],
  ];
  async function* pixels(): AsyncGenerator<Uint8Array> {
    for await (const { data } of frames) yield data;
  }
  return feedFfmpeg(args, pixels(), { format: container, signal });
}

/** Runs ffmpeg on a stream of bytes, and gives what it wrote to its output. */
export async function feedFfmpeg(
  args: readonly string[],
  input: AsyncIterable<Uint8Array>,
  { format, signal }: { readonly format: string; readonly signal?: AbortSignal },
): Promise<Uint8Array> {
  const ffmpeg = new Ffmpeg(args, { signal });
  const bytes = buffer(ffmpeg.output).catch(() => new Uint8Array());
  try {
    for await (const data of input) {
      // Waiting for each write also lets the caller reuse its buffer.
      if (await new Promise((written) => ffmpeg.input.write(data, written))) break;
    }
    ffmpeg.input.end();
    const succeeded = await ffmpeg.outcome(`writing ${format}`);
    // ffmpeg exits with 0 when only the end of the file could not be written.
    if (/No space left|quota exceeded|File too large/.test(ffmpeg.firstError ?? "")) {
      throw Object.assign(new Error(ffmpeg.firstError), { code: "ENOSPC" });
    }
    if (!succeeded) throw new Error(`ffmpeg could not write ${format}: ${ffmpeg.firstError ?? "it was ended"}`);
    return await bytes;
  } finally {
    await ffmpeg.stop();
  }
}
