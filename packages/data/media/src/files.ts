import { open, readdir, stat } from "node:fs/promises";
import { basename, extname, join, resolve } from "node:path";
import { fileError } from "@reverie/base/node";
import { MediaError } from "./errors.js";

const VIDEOS =
  /^\.(3g[p2]|apng|asf|avi|dv|flv|gif|h26[45]|hevc|m2ts|m4v|mkv|mov|mp4|mpe?g|mts|mxf|ogv|ts|vob|webm|wmv|y4m)$/i;
const IMAGES = /^\.(avif|bmp|hei[cf]|jfif|jpe?g|p[gp]m|png|tga|tiff?|webp)$/i;
const SOUNDS = /^\.(aac|ac3|aif[cf]?|amr|ape|au|caf|flac|m4[ab]|mka|mp[23]|og[ag]|opus|sph|w64|wave?|weba|wma|wv)$/i;

/** What a file's name says it holds. Hidden files, such as the `._1.png` that macOS leaves, hold neither. */
export function mediaKind(path: string): "video" | "image" | undefined {
  if (basename(path).startsWith(".")) return undefined;
  return VIDEOS.test(extname(path)) ? "video" : isImageName(path) ? "image" : undefined;
}

/** Whether a file's name says that it holds only sound. */
export function isSoundName(path: string): boolean {
  return !basename(path).startsWith(".") && SOUNDS.test(extname(path));
}

export function isImageName(path: string): boolean {
  return IMAGES.test(extname(path));
}

const collator = new Intl.Collator("en", { numeric: true });

/** Sorts "2.png" before "10.png", in the same way in every locale. */
export function naturalOrder(a: string, b: string): number {
  return collator.compare(a, b) || Number(a > b) - Number(a < b);
}

/** Runs a file-system call, and puts its failure into words. */
export function onFile<T>(path: string, call: (path: string) => Promise<T>): Promise<T> {
  return call(path).catch((error: unknown) => Promise.reject(fileError(path, error)));
}

/** The paths of the images directly in a folder, in natural order. */
export async function listFrames(folder: string): Promise<string[]> {
  const entries = await onFile(folder, (path) => readdir(path, { withFileTypes: true }));
  const names = entries.filter((entry) => !entry.isDirectory() && mediaKind(entry.name) === "image");
  return names.map(({ name }) => join(folder, name)).sort(naturalOrder);
}

/** Text that changes whenever the file does. Refuses what is not a file with something in it. */
export async function fileVersion(path: string): Promise<string> {
  const file = await onFile(path, (name) => stat(name));
  if (!file.isFile())
    throw new MediaError(path, "unreadable", "it is not a regular file; name a video, an image or a sound");
  if (file.size === 0) throw new MediaError(path, "empty", "it is empty (0 bytes); copy or download it again");
  return JSON.stringify([path, resolve(path), file.ino, file.size, file.mtimeMs, file.ctimeMs]);
}

/** A few bytes as Latin-1 text, for checking signatures. A negative position counts from the end. */
export async function readEdge(path: string, position: number, length: number): Promise<string> {
  const file = await onFile(path, open);
  try {
    const from = position < 0 ? Math.max(0, (await file.stat()).size + position) : position;
    const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, from);
    return buffer.toString("latin1", 0, bytesRead);
  } finally {
    await file.close();
  }
}
