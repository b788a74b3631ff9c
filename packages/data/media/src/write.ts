import { mkdir, readdir, stat, writeFile } from "node:fs/promises";
import { basename, dirname, extname, join, resolve } from "node:path";
import { InputError, type TaskOptions } from "@reverie/base";
import { errorCode, fileError, writeAtomically, writeTogether } from "@reverie/base/node";
import type { Tensor } from "@reverie/tensor";
import { type Container, encodeVideo, fitsH264 } from "./ffmpeg/encode.js";
import { clipGrid } from "./frame.js";
import { encodeJpeg, encodePng } from "./image.js";
import { parseFootage } from "./parse.js";
import { formatSize, requireSize, sameSize } from "./size.js";
import { tensorToClips } from "./tensors.js";
import { DEFAULT_FPS, type Frame, type MediaInfo, type Size } from "./types.js";

/** Frames, tensors of [B, C, T, H, W] in [-1, 1], or a stream of either. A batch becomes a grid. */
export type Video = Tensor | Frame | Iterable<Frame | Tensor> | AsyncIterable<Frame | Tensor>;

export interface WriteOptions extends TaskOptions {
  readonly fps?: number;
}

type Format = Container | "png" | "jpeg" | "folder";

const FORMATS: Readonly<Record<string, Format>> = {
  ".mp4": "mp4",
  ".webm": "webm",
  ".gif": "gif",
  ".png": "png",
  ".jpg": "jpeg",
  ".jpeg": "jpeg",
};

/** Browsers slow a faster GIF down to 10 frames a second. */
const MAX_GIF_FPS = 50;

async function formatOf(path: string): Promise<Format> {
  const extension = extname(path).toLowerCase();
  if (/[\\/]$/.test(path) || (await stat(path).catch(() => undefined))?.isDirectory()) {
    if (!(extension in FORMATS)) return "folder";
    throw new InputError(`${path}: it is a folder, where a file is needed; choose another name`);
  }
  if (extension in FORMATS) return FORMATS[extension];
  // The end of "run-0.5" is no extension.
  if (!/^\.\d?[a-z][a-z\d]{0,3}$/.test(extension)) return "folder";
  const known = Object.keys(FORMATS).join(", ");
  throw new InputError(`${path}: cannot write ${extension}; use ${known}, or no extension for a folder of frames`);
}

async function* framesOf(video: Video): AsyncGenerator<Frame> {
  for await (const part of "shape" in video || "width" in video ? [video] : video) {
    if ("shape" in part) yield* clipGrid(await tensorToClips(part));
    else yield part;
  }
}

/** Hands `write` the size of the frames and then the frames, each checked and counted. */
async function consume<T>(
  name: string,
  video: Video,
  { signal, onProgress }: TaskOptions,
  write: (frames: AsyncIterable<Frame>, size: Size) => Promise<T>,
): Promise<{ result: T; size: Size; frames: number }> {
  signal?.throwIfAborted();
  const source = framesOf(video);
  try {
    const first = await source.next();
    if (first.done) throw new InputError(`${name}: there are no frames to write`);
    const size = { width: first.value.width, height: first.value.height };
    requireSize(name, size);
    let done = 0;
    async function* checked(): AsyncGenerator<Frame> {
      for (let next = first; !next.done; next = await source.next()) {
        signal?.throwIfAborted();
        if (!sameSize(next.value, size) || next.value.data.length !== size.width * size.height * 3) {
          throw new InputError(`${name}: frame ${done} is not ${formatSize(size)} RGB; give all frames one size`);
        }
        yield next.value;
        done++;
        onProgress?.({ task: "writing", done });
      }
    }
    return { result: await write(checked(), size), size, frames: done };
  } finally {
    await source.return(undefined);
  }
}

function rateOf(format: Format, options: WriteOptions): number {
  const { fps = DEFAULT_FPS } = parseFootage({ fps: options.fps });
  if (format !== "gif" || fps <= MAX_GIF_FPS) return fps;
  options.onNote?.(`a GIF plays at most ${MAX_GIF_FPS} frames a second, so this one is slower than ${fps}`);
  return MAX_GIF_FPS;
}

/** Only what an earlier write left may be replaced. */
async function requireReplaceable(folder: string): Promise<void> {
  const names = await readdir(folder).catch((error: unknown) => {
    if (errorCode(error) === "ENOENT") return [];
    throw fileError(folder, error);
  });
  const other = names.find((name) => !/^((\._)?\d{5,}\.png|\.DS_Store|Thumbs\.db)$/.test(name));
  if (other) throw new InputError(`${folder}: the folder holds other files, such as ${other}; choose a new folder`);
}

async function writeFolder(folder: string, frames: AsyncIterable<Frame>): Promise<void> {
  await mkdir(folder);
  let index = 0;
  for await (const frame of frames) {
    await writeFile(join(folder, `${String(index++).padStart(5, "0")}.png`), await encodePng(frame));
  }
}

async function encodeStill(path: string, format: "png" | "jpeg", frames: AsyncIterable<Frame>): Promise<Uint8Array[]> {
  const pictures: Uint8Array[] = [];
  for await (const frame of frames) {
    if (pictures.length > 0) {
      throw new InputError(`${path}: an image holds one frame, and there are more; use .mp4, .webm, .gif or a folder`);
    }
    pictures.push(await (format === "png" ? encodePng(frame) : encodeJpeg(frame)));
  }
  return pictures;
}

/**
 * Writes .mp4, .webm, .gif, one frame as .png or .jpg, or without an extension a folder of 00000.png, …
 * Until the last frame is written, `path` stays as it was.
 */
export async function writeVideo(path: string, video: Video, options: WriteOptions = {}): Promise<MediaInfo> {
  const format = await formatOf(path);
  const fps = rateOf(format, options);
  if (format === "folder") await requireReplaceable(resolve(path));

  const write = async (temporary: string, frames: AsyncIterable<Frame>, size: Size): Promise<MediaInfo["kind"]> => {
    if (format === "folder") {
      await writeFolder(temporary, frames);
      await requireReplaceable(resolve(path));
      return "frames";
    }
    if (format === "png" || format === "jpeg") {
      await writeFile(temporary, await encodeStill(path, format, frames));
      return "image";
    }
    if (format === "mp4" && !fitsH264(size)) {
      options.onNote?.(`${path}: H.264 cannot hold the odd size ${formatSize(size)}, so this MP4 holds VP9`);
    }
    // Creating the file here gives a plainer error than ffmpeg would.
    await writeFile(temporary, "");
    await encodeVideo(frames, { container: format, size, fps, path: temporary, signal: options.signal });
    return "video";
  };
  const fill = (temporary: string): Promise<{ result: MediaInfo["kind"]; size: Size; frames: number }> =>
    consume(path, video, options, (stream, size) => write(temporary, stream, size));
  const place = resolve(path);
  const { result, size, frames } = await (format === "folder"
    ? writeTogether(path, (draft) => fill(join(draft, basename(place))), dirname(place))
    : writeAtomically(path, fill));
  return { kind: result, ...size, fps, duration: frames / fps, frames };
}

/** A looping GIF in memory, for a page or a report. */
export async function encodeGif(video: Video, options: WriteOptions = {}): Promise<Uint8Array> {
  const settings = { container: "gif", fps: rateOf("gif", options), signal: options.signal } as const;
  const { result } = await consume("GIF", video, options, (frames, size) => encodeVideo(frames, { ...settings, size }));
  return result;
}
