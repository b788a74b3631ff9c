import { createHash } from "node:crypto";
import type { Clip, Preprocessing, SkippedFile, Split } from "./types.js";
import type { World } from "./worlds/types.js";

export interface WorldStore {
  readonly kind: "world";
  readonly world: World;
  readonly words: readonly number[];
  readonly frames: number;
  readonly size: number;
}

/** An HDF5 array with frame i of the source in row `offset + i`. */
export interface RowStore {
  readonly kind: "rows";
  readonly file: string;
  readonly name: string;
  readonly offset: number;
}

/** An HDF5 group with frame i of the source in an array named i. */
export interface GroupStore {
  readonly kind: "group";
  readonly file: string;
  readonly name: string;
}

/** Bare RGB with frame i of the source at position `offset + i`. Only "decoded" frames are preprocessed already. */
export interface RawStore {
  readonly kind: "decoded" | "native";
  readonly file: string;
  readonly offset: number;
}

/** Files beside a folder's frames. */
export interface FolderStore {
  readonly kind: "folder";
  readonly folder: string;
}

/** Bare float32 at the dataset's size and rate, with frame i of the clip at position `offset + i`. */
export interface EstimatedStore {
  readonly kind: "estimated";
  readonly file: string;
  readonly offset: number;
}

/** One text of an HDF5 array. */
export interface TextStore {
  readonly kind: "text";
  readonly file: string;
  readonly name: string;
  readonly row: number;
}

/** A clip and where its data is. It is plain data, so a worker can be sent it. */
export interface StoredClip extends Clip {
  /** Frame i of the clip is the source's frame nearest to `first + i * step`. */
  readonly first: number;
  readonly step: number;
  readonly pixels: RawStore | RowStore | GroupStore | WorldStore;
  readonly flows?: EstimatedStore | FolderStore | RowStore | GroupStore | WorldStore;
  readonly annotations?: FolderStore | TextStore | WorldStore;
}

export type Splits<T = StoredClip> = Readonly<Record<Split, readonly T[]>>;

/** Everything that is known about a dataset once its files have been checked. */
export interface Catalog {
  readonly path: string;
  readonly layout: string;
  readonly preprocessing: Preprocessing;
  readonly fps: number;
  readonly classes: readonly string[];
  readonly splits: Splits;
  readonly skipped: readonly SkippedFile[];
  /** Stays the same when the files are copied elsewhere. */
  readonly identity: string;
  /** Changes when a file is written to, unless the clips' stores show that already. */
  readonly stamp?: string;
}

export function mapSplits<T>(make: (split: Split) => T): Record<Split, T> {
  return { train: make("train"), val: make("val"), test: make("test") };
}

export function allOf<T>(splits: Splits<T>): T[] {
  return [...splits.train, ...splits.val, ...splits.test];
}

export function sourceFrame(clip: StoredClip, frame: number): number {
  return Math.round(clip.first + frame * clip.step);
}

/** Frames `start` up to `end` of a clip. */
export function sliceClip(clip: StoredClip, start: number, end: number): StoredClip {
  const frames = Math.max(0, Math.min(end, clip.frames) - start);
  const flows = clip.flows?.kind === "estimated" ? { ...clip.flows, offset: clip.flows.offset + start } : clip.flows;
  return { ...clip, frames, first: clip.first + start * clip.step, flows };
}

/** Takes a frame every `step`, which need not be whole. */
export function strideClip(clip: StoredClip, step: number): StoredClip {
  const frames = clip.frames === 0 ? 0 : Math.floor((clip.frames - 1) / step + 1e-9) + 1;
  return { ...clip, frames, step: clip.step * step };
}

export function countFrames(clips: readonly Clip[]): number {
  return clips.reduce((sum, clip) => sum + clip.frames, 0);
}

export function longestOf(clips: readonly Clip[]): number {
  return clips.reduce((most, clip) => Math.max(most, clip.frames), 0);
}

/** A short name for plain data. */
export function digest(...parts: readonly unknown[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${JSON.stringify(part)}\n`);
  return hash.digest("hex").slice(0, 32);
}
