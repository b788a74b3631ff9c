import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { openSafetensors, readArrays } from "@reverie/checkpoint";
import { type Dataset, type DatasetOptions, openDataset, type Split } from "@reverie/datasets";
import { encodePng, type Frame, findFfmpeg } from "@reverie/media";
import { onTestFinished } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";

/** A scratch folder that also holds the cache. */
export function workspace() {
  const folder = scratchFolder();
  process.env.REVERIE_CACHE = join(folder, "cache");
  return (...parts: string[]) => join(folder, ...parts);
}

export async function open(path: string | string[], options?: DatasetOptions) {
  const dataset = await openDataset(path, options);
  onTestFinished(() => dataset.dispose());
  return dataset;
}

export async function collect<T>(items: AsyncIterable<T>) {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

export function picture(
  width: number,
  height: number,
  value: (x: number, y: number, channel: number) => number,
): Frame {
  const data = new Uint8Array(width * height * 3).map((_, i) =>
    value(Math.floor(i / 3) % width, Math.floor(i / 3 / width), i % 3),
  );
  return { width, height, data };
}

/** Red is the frame's number, green its clip's, and blue rises to the right. */
export const tagged = (frame: number, clip = 0, width = 16, height = 16) =>
  picture(width, height, (x, _, channel) => [frame, clip, x * 8][channel]);

export function put(path: string, contents: string | Uint8Array) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  return path;
}

export async function frameFolder(folder: string, frames: number, clip = 0) {
  for (let i = 0; i < frames; i++) put(join(folder, `${i}.png`), await encodePng(tagged(i, clip)));
  return folder;
}

/** A lossless video of exactly these frames. */
export async function video(path: string, frames: readonly Frame[], fps = 10) {
  const { width, height } = frames[0];
  mkdirSync(dirname(path), { recursive: true });
  const input = ["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", `${width}x${height}`, "-r", `${fps}`, "-i", "-"];
  execFileSync(
    await findFfmpeg(),
    ["-v", "error", ...input, "-c:v", "libx264rgb", "-qp", "0", "-preset", "ultrafast", "-y", path],
    {
      input: Buffer.concat(frames.map(({ data }) => data)),
    },
  );
  return path;
}

export const range = (count: number, first = 0) => Array.from({ length: count }, (_, i) => first + i);

export const taggedVideo = (path: string, frames: number, clip = 0, fps = 10) =>
  video(
    path,
    range(frames).map((i) => tagged(i, clip)),
    fps,
  );

/** For each clip of a split, one channel of each frame's first pixel. */
export async function tagsOf(dataset: Dataset, split: Split, channel = 0) {
  const clips: number[][] = [];
  for (const clip of dataset.clips(split))
    clips.push((await collect(dataset.frames(clip))).map(({ data }) => data[channel]));
  return clips;
}

export const toByte = (value: number) => Math.round((value + 1) * 127.5);

export async function goldenArrays(path: string) {
  const arrays = await readArrays((await openSafetensors(path)).arrays);
  return (name: string) => {
    const array = arrays.get(name);
    if (!array) throw new Error(`${path} has no ${name}`);
    return array;
  };
}

export function largestError(actual: ArrayLike<number>, expected: ArrayLike<number>) {
  if (actual.length !== expected.length) throw new Error(`${actual.length} values, not ${expected.length}`);
  return Array.from(actual).reduce((most, value, i) => Math.max(most, Math.abs(value - expected[i])), 0);
}

/** [A, B, ...rest] -> [B, A, ...rest] */
export function swapAxes(values: Float32Array, a: number, b: number) {
  const rest = values.length / a / b;
  return values.map((_, i) => values[((Math.floor(i / rest) % a) * b + Math.floor(i / rest / a)) * rest + (i % rest)]);
}

export const bytesOf = async (dataset: Dataset, split: Split, clip = 0) =>
  Buffer.concat((await collect(dataset.frames(dataset.clips(split)[clip]))).map(({ data }) => data));
