// TAP-Vid's pickle: for each video, its frames, its tracks, and where those are occluded.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError, isRecord, spreadEvenly, type TaskOptions } from "@reverie/base";
import { requireDiskSpace, writeContents } from "@reverie/base/node";
import { isLazyArray, type LazyArray, readPickle } from "@reverie/checkpoint";
import { encodePng, type Frame } from "@reverie/media";
import { writeJson } from "../files.js";
import type { FlowCase } from "./flow.js";
import { type FlowEntry, FRAMES_FOLDER, flowCases, PLAN_FILE } from "./plan.js";

/** PNG takes about this share of a photograph's bytes. */
const PNG_SHARE = 0.6;

interface Video {
  /** uint8 [T, H, W, 3] */
  readonly video: LazyArray;
  /** [tracks, T, 2], as fractions of the width and height */
  readonly points: LazyArray;
  /** [tracks, T] */
  readonly occluded: LazyArray;
}

export const isPickle = (path: string): boolean => /\.(pkl|pickle)$/i.test(path);

const padded = (number: number): string => String(number).padStart(3, "0");
const frameFile = (name: string, time: number): string => `${name}/video/${padded(time)}.png`;

function checkedVideo(path: string, name: string, value: unknown): Video {
  const fault = (cause: string): InputError =>
    new InputError(`${path}: the video "${name}" ${cause}; name a pickle laid out like tapvid_davis.pkl`);
  // The name becomes a folder's.
  if (!/^[^/\\:.][^/\\:]*$/.test(name)) throw fault("has a name that no folder can have");
  const { video, points, occluded } = isRecord(value) ? value : {};
  if (!isLazyArray(video) || !isLazyArray(points) || !isLazyArray(occluded)) {
    throw fault("lacks one of the arrays video, points and occluded");
  }
  if (video.dtype !== "uint8" || video.shape.length !== 4 || video.shape[3] !== 3)
    throw fault("is not uint8 [T, H, W, 3]");
  const cells = `${points.shape[0]},${video.shape[0]}`;
  if (`${points.shape}` !== `${cells},2` || `${occluded.shape}` !== cells) throw fault("has tracks of another length");
  return { video, points, occluded };
}

/** Each track is asked about where it is first visible, and sought in that frame and every later one. */
async function entriesOf(name: string, video: Video): Promise<FlowEntry[]> {
  const [tracks, frames] = video.occluded.shape;
  const [points, hidden] = [(await video.points.read()).doubles(), (await video.occluded.read()).doubles()];
  const clamp = (fraction: number): number => Math.max(0, Math.min(1, fraction));
  const entries: FlowEntry[] = [];
  for (let track = 0, row = 0; track < tracks; track++, row += frames) {
    const first = hidden.subarray(row, row + frames).indexOf(0);
    for (let time = first; first >= 0 && time < frames; time++) {
      entries.push({
        uid: `${name}_${padded(first)},${name}_${padded(time)},${padded(track)}`,
        query_frame_file: frameFile(name, first),
        target_frame_file: frameFile(name, time),
        query_x_raster: clamp(points[2 * (row + first)]),
        query_y_raster: clamp(points[2 * (row + first) + 1]),
        target_x_raster: points[2 * (row + time)],
        target_y_raster: points[2 * (row + time) + 1],
        occluded: hidden[row + time] !== 0,
      });
    }
  }
  return entries;
}

interface TapVid {
  readonly entries: readonly FlowEntry[];
  /** Of each frame, by its name in the plan. */
  readonly bytes: ReadonlyMap<string, number>;
  /** Holds one video in memory at a time. */
  frame(file: string): Promise<Frame>;
}

async function openTapVid(path: string, options: TaskOptions & { readonly limit?: number }): Promise<TapVid> {
  const root = await readPickle(path, { signal: options.signal });
  const named = isRecord(root) || Array.isArray(root) ? Object.entries(root) : [];
  const videos = new Map(named.map(([name, value]) => [name, checkedVideo(path, name, value)]));
  const entries = (await Promise.all([...videos].map(([name, video]) => entriesOf(name, video)))).flat();
  if (entries.length === 0) throw new InputError(`${path}: holds no visible tracks; name tapvid_davis.pkl`);

  const files = new Map<string, { video: LazyArray; time: number; bytes: number }>();
  for (const [name, { video }] of videos) {
    const [frames, height, width] = video.shape;
    for (let time = 0; time < frames; time++)
      files.set(frameFile(name, time), { video, time, bytes: 3 * height * width });
  }
  let held: { readonly video: LazyArray; readonly pixels: Uint8Array } | undefined;
  return {
    entries: spreadEvenly(entries, options.limit ?? entries.length),
    bytes: new Map([...files].map(([file, { bytes }]) => [file, bytes])),
    async frame(file) {
      const found = files.get(file);
      if (!found) throw new InputError(`${path}: has no frame ${file}`);
      const { video, time, bytes } = found;
      if (held?.video !== video) held = { video, pixels: (await video.read()).bytes };
      return {
        width: video.shape[2],
        height: video.shape[1],
        data: held.pixels.subarray(time * bytes, (time + 1) * bytes),
      };
    },
  };
}

export async function readTapVid(
  path: string,
  options: TaskOptions & { readonly limit?: number },
): Promise<FlowCase[]> {
  const { entries, frame } = await openTapVid(path, options);
  return flowCases(entries, frame);
}

export interface ExtractOptions extends TaskOptions {
  /** Plan only this many points, spread evenly, and write only their frames. */
  readonly limit?: number;
  /** Replace a plan that is there. */
  readonly force?: boolean;
}

/** Writes a TAP-Vid pickle's frames as PNG files, and then the plan that asks about them. */
export async function extractTapVid(
  path: string,
  out: string,
  options: ExtractOptions = {},
): Promise<{ plan: string; points: number; frames: number }> {
  const plan = join(out, PLAN_FILE);
  if (!options.force && existsSync(plan)) {
    throw new InputError(`${plan}: is already there; choose another --out, or replace it with --force`);
  }
  const { entries, bytes, frame } = await openTapVid(path, options);
  const planned = new Set(entries.flatMap((entry) => [entry.query_frame_file, entry.target_frame_file]));
  const files = [...bytes].filter(([file]) => options.limit === undefined || planned.has(file));
  await requireDiskSpace(
    out,
    PNG_SHARE * files.reduce((sum, [, size]) => sum + size, 0),
    "give --limit, or another --out",
  );
  for (const [index, [file]] of files.entries()) {
    options.signal?.throwIfAborted();
    await writeContents(join(out, FRAMES_FOLDER, file), await encodePng(await frame(file)));
    options.onProgress?.({ task: "extracting", done: index + 1, total: files.length });
  }
  await writeJson(plan, entries);
  return { plan, points: entries.length, frames: files.length };
}
