import { readFile } from "node:fs/promises";
import { messageOf } from "@reverie/base";
import type { Sharp, SharpOptions } from "sharp";
import { MediaError } from "./errors.js";
import { decodeVideo } from "./ffmpeg/decode.js";
import { probeVideo } from "./ffmpeg/probe.js";
import { fileVersion, onFile } from "./files.js";
import { layOut } from "./layout.js";
import { requireSize } from "./size.js";
import type { Frame, Size } from "./types.js";

/** Formats that sharp lacks and ffmpeg has. */
const THROUGH_FFMPEG = /\.(bmp|p[gp]m|tga)$/i;

/** sharp is slow to load, and reading a video does not need it. */
async function openPicture(bytes: Uint8Array, options: SharpOptions): Promise<Sharp> {
  const { default: sharp } = await import("sharp");
  return sharp(bytes, options);
}

async function withImage<T>(path: string, use: (image: Sharp, size: Size) => Promise<T>): Promise<T> {
  await fileVersion(path);
  // From bytes, since sharp caches files by name and reads options out of brackets in a name.
  const image = await openPicture(await onFile(path, (name) => readFile(name)), {
    failOn: "error",
    limitInputPixels: false,
  });
  try {
    const { autoOrient: size, format, pages = 1 } = await image.metadata();
    requireSize(path, size);
    if (format === "webp" && pages > 1) {
      throw new MediaError(path, "unreadable", "it is an animated WebP, which is not read; convert it to GIF or MP4");
    }
    return await use(image, size);
  } catch (cause) {
    if (cause instanceof MediaError) throw cause;
    if (/unsupported image format|heif/i.test(messageOf(cause))) {
      throw new MediaError(path, "unreadable", "its image format is not read; convert it to PNG or JPEG", { cause });
    }
    throw new MediaError(path, "truncated", "it is incomplete or damaged; copy or download it again", { cause });
  }
}

/** The displayed size, from the header. */
export async function imageSize(path: string): Promise<Size> {
  const { width, height } = THROUGH_FFMPEG.test(path)
    ? (await probeVideo(path)).info
    : await withImage(path, async (_, size) => size);
  return { width, height };
}

/** An image as a viewer shows it: upright, in 8-bit sRGB, and over white where it is transparent. */
export async function readImage(path: string): Promise<Frame> {
  if (THROUGH_FFMPEG.test(path)) {
    const stream = await probeVideo(path);
    for await (const { width, height, data } of decodeVideo(stream, layOut(stream.info, {}), {})) {
      return { width, height, data };
    }
  }
  return withImage(path, async (image, { width, height }) => {
    const pixels = await image.autoOrient().flatten({ background: "white" }).toColourspace("srgb").raw().toBuffer();
    // A copy, since sharp's memory cannot be transferred to another thread.
    return { width, height, data: new Uint8Array(pixels) };
  });
}

function fromFrame({ width, height, data }: Frame): Promise<Sharp> {
  return openPicture(data, { raw: { width, height, channels: 3 }, limitInputPixels: false });
}

export async function encodePng(frame: Frame): Promise<Uint8Array> {
  return (await fromFrame(frame)).png().toBuffer();
}

export async function encodeJpeg(frame: Frame): Promise<Uint8Array> {
  return (await fromFrame(frame)).jpeg({ quality: 95, chromaSubsampling: "4:4:4" }).toBuffer();
}
