import { stat } from "node:fs/promises";
import { InputError, type TaskOptions } from "@reverie/base";
import { MediaError } from "./errors.js";
import { type DecodeOptions, decodeVideo } from "./ffmpeg/decode.js";
import { probeVideo } from "./ffmpeg/probe.js";
import { isImageName, listFrames, onFile, readEdge } from "./files.js";
import { applyLayout } from "./frame.js";
import { imageSize, readImage } from "./image.js";
import { layOut } from "./layout.js";
import type { Footage } from "./options.js";
import { framesBefore } from "./plan.js";
import { formatSize, sameSize } from "./size.js";
import { DEFAULT_FPS, type Frame, type MediaInfo, type Source, type TimedFrame } from "./types.js";

/** A video, an image or a run of images behind one interface. */
export interface OpenSource {
  /** For messages. */
  readonly name: string;
  readonly info: MediaInfo;
  /** Applies every footage option but `end`; the caller stops when it has enough. */
  read(footage: Footage, task: TaskOptions & Pick<DecodeOptions, "exactTimes">): AsyncGenerator<TimedFrame>;
}

/** Images being decoded, in sharp's threads, while the caller handles the current one. */
const READ_AHEAD = 3;

export async function openSource(source: Source, signal?: AbortSignal): Promise<OpenSource> {
  signal?.throwIfAborted();
  if (typeof source !== "string") {
    if (source.length === 0) throw new InputError("the list of frames is empty; name at least one image");
    return openImages(source[0], "frames", source);
  }
  const entry = await onFile(source, (path) => stat(path));
  if (entry.isDirectory()) {
    const paths = await listFrames(source);
    if (paths.length > 0) return openImages(source, "frames", paths);
    throw new MediaError(source, "empty", "the folder holds no images; name a video, an image or a folder of frames");
  }
  const still = entry.isFile() && isImageName(source) && !(await isAnimatedPng(source));
  return still ? openImages(source, "image", [source]) : openVideo(source, signal);
}

async function isAnimatedPng(path: string): Promise<boolean> {
  const head = await readEdge(path, 0, 512);
  return head.startsWith("\x89PNG") && head.includes("\0\0\0\bacTL");
}

async function openVideo(path: string, signal?: AbortSignal): Promise<OpenSource> {
  const stream = await probeVideo(path, signal);
  const { info } = stream;
  return {
    name: path,
    info,
    async *read(footage, task) {
      const { crop, filter = "area" } = footage;
      const options = {
        ...footage,
        signal: task.signal,
        exactTimes: task.exactTimes !== false || footage.end !== undefined,
      };
      if (filter === "area") return yield* decodeVideo(stream, layOut(info, footage), options);
      // ffmpeg's filters of these names give other bytes, so it only crops.
      const cropped = layOut(info, { crop });
      const fitted = layOut(cropped.size, { ...footage, crop: undefined });
      for await (const frame of decodeVideo(stream, cropped, options)) {
        yield { ...applyLayout(frame, fitted, filter), time: frame.time };
      }
    },
  };
}

async function openImages(name: string, kind: "image" | "frames", paths: readonly string[]): Promise<OpenSource> {
  const size = await imageSize(paths[0]);
  return {
    name,
    info: { kind, ...size, fps: DEFAULT_FPS, duration: paths.length / DEFAULT_FPS, frames: paths.length },
    async *read(footage, { signal, onNote }) {
      const { start = 0, fps = DEFAULT_FPS, crop, fit, filter } = footage;
      const fitted = layOut(size, footage).size;
      let index = framesBefore(start, fps);
      let noted = false;
      for await (const frame of readAhead(paths.slice(index))) {
        signal?.throwIfAborted();
        if (!noted && !sameSize(frame, size)) {
          onNote?.(`${paths[index]} is ${formatSize(frame)}, unlike the first frame; all are fitted to one size`);
          noted = true;
        }
        // A crop is in the pixels of the first frame.
        const alike = crop ? applyLayout(frame, layOut(frame, { size, fit }), filter) : frame;
        yield { ...applyLayout(alike, layOut(alike, { crop, size: fitted, fit }), filter), time: index++ / fps };
      }
    },
  };
}

async function* readAhead(paths: readonly string[]): AsyncGenerator<Frame> {
  const pending: Promise<Frame>[] = [];
  for (const path of paths) {
    const frame = readImage(path);
    // A failure is reported in its turn, or never if the caller stops before it.
    frame.catch(() => undefined);
    if (pending.push(frame) > READ_AHEAD) yield* pending.splice(0, 1);
  }
  yield* pending;
}
