import { stat } from "node:fs/promises";
import { InputError } from "@reverie/base";
import { DEFAULT_FPS, planFootage } from "@reverie/media";
import { allOf, type Catalog, digest, longestOf, mapSplits, type StoredClip } from "../catalog.js";
import { blame } from "../files.js";
import type { Preprocessing } from "../types.js";
import { worldKey } from "../worlds/render.js";
import type { World } from "../worlds/types.js";
import { preprocessingOf, retime, type Settings, tooShort } from "./settings.js";

export const WORLD_LAYOUT = "synthetic world";
/** Enough that training never learns them by heart. Only their keys are kept. */
const WORLD_CLIPS = { train: 20_000, val: 64, test: 64 };
const WORLD_FRAMES = 16;
const WORLD_SIZE = 64;

/** Clips whose frames can be read in any order as they are, so that nothing is decoded beforehand. */
export interface Stored extends Pick<Catalog, "layout" | "splits"> {
  readonly files: readonly string[];
  readonly fps?: number;
  readonly classes?: readonly string[];
  readonly defaults?: Pick<Preprocessing, "fit" | "filter">;
}

export function worldCatalog(path: string, world: World, settings: Settings): Promise<Catalog> {
  const size = settings.size && !settings.crop ? Math.max(settings.size.width, settings.size.height) : WORLD_SIZE;
  const needed = (settings.start ?? 0) * (settings.fps ?? DEFAULT_FPS) + settings.window;
  const frames = Math.max(WORLD_FRAMES, Math.ceil(needed - 1e-6));
  const native = { width: size, height: size };
  const splits = mapSplits((split) => {
    return Array.from({ length: WORLD_CLIPS[split] }, (_, i): StoredClip => {
      const store = { kind: "world", world, words: worldKey(0, split, i).words, frames, size } as const;
      const source = `${path}/${split}/${i}`;
      return { source, frames, label: 0, native, first: 0, step: 1, pixels: store, flows: store, annotations: store };
    });
  });
  return storedClips(path, { layout: WORLD_LAYOUT, splits, files: [] }, settings);
}

export async function storedClips(path: string, stored: Stored, settings: Settings): Promise<Catalog> {
  const { layout, files, fps = DEFAULT_FPS, classes = [] } = stored;
  const timed = mapSplits((split) => stored.splits[split].map((clip) => retime(clip, stored.fps, settings)));
  const splits = mapSplits((split) => timed[split].filter((clip) => clip.frames >= settings.window));
  const [all, kept] = [allOf(timed), allOf(splits)];
  if (all.length === 0) throw new InputError(`${path}: holds no clips; pack some footage into it`);
  if (kept.length === 0) {
    throw tooShort(path, longestOf(all), settings.window, "clip");
  }
  if (kept.length < all.length) {
    settings.onNote?.(`${path}: left out ${all.length - kept.length} clips of fewer than ${settings.window} frames`);
  }
  const { native, frames } = kept[0];
  const preprocessing = preprocessingOf(settings, native, stored.defaults);
  const { note } = planFootage({ kind: "frames", ...native, fps, frames, duration: frames / fps }, preprocessing);
  if (note) settings.onNote?.(note);
  const stats = await Promise.all(files.map((file) => stat(file).catch(blame(file))));
  const identity = digest(
    files.length > 0 ? stats.map(({ size }) => size) : path,
    all.map((clip) => [clip.first, clip.frames]),
  );
  const stamp = digest(stats.map(({ mtimeMs }) => mtimeMs));
  return { path, layout, preprocessing, fps: settings.fps ?? fps, classes, splits, skipped: [], identity, stamp };
}
