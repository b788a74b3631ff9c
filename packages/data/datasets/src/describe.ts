import { checkMedia, parseFootage, planFootage } from "@reverie/media";
import { allOf, type Catalog, countFrames } from "./catalog.js";
import { SPLITS } from "./names.js";
import { readCatalog, singleSource, storedCatalog } from "./open.js";
import { commonest } from "./sources/format.js";
import { settingsOf } from "./sources/settings.js";
import type { DatasetOptions, SkippedFile, Split } from "./types.js";

/** Footage is checked at this size, which is the commonest to train at, and enough to find its cuts. */
const CHECK_SIZE = 64;

export interface DataSummary {
  readonly path: string;
  readonly layout: string;
  readonly width: number;
  readonly height: number;
  readonly frames: number;
  readonly fps: number;
  /** Of a single source, in seconds: its length, and when each frame is shown. */
  readonly duration?: number;
  readonly times?: readonly number[];
  /** The rest are for a dataset of many clips. */
  readonly clips?: number;
  readonly flows?: boolean;
  readonly classes?: readonly string[];
  readonly splits?: readonly { readonly split: Split; readonly clips: number; readonly frames: number }[];
  readonly skipped?: readonly SkippedFile[];
}

/** Checks every frame of anything that `openDataset` reads, and reports it as a player would show it. */
export async function describeData(path: string, options: DatasetOptions = {}): Promise<DataSummary> {
  const { start, end, fps, crop, size } = parseFootage(options);
  if (await singleSource(path)) {
    const checked = await checkMedia(path, { ...options, minFrames: options.window });
    const { kind, note, ...plan } = planFootage(checked, options);
    if (note) options.onNote?.(note);
    const whole = [start, end, fps].every((option) => option === undefined);
    return { path, layout: kind, ...plan, times: whole ? checked.times : undefined };
  }
  const stored = await storedCatalog(path, settingsOf(options));
  if (stored) return summarize(stored);
  const catalog = await readCatalog(path, settingsOf({ ...options, size: size ?? CHECK_SIZE, onNote: undefined }));
  const sizes = allOf(catalog.splits).map((clip) => clip.native);
  const { width, height } = size ?? crop ?? commonest(sizes, (native) => `${native.width}x${native.height}`);
  return { ...summarize(catalog), width, height };
}

export function summarize({ path, layout, preprocessing, fps, classes, splits, skipped }: Catalog): DataSummary {
  const clips = allOf(splits);
  return {
    path,
    layout,
    ...preprocessing.size,
    frames: countFrames(clips),
    fps,
    clips: clips.length,
    flows: clips.every((clip) => clip.flows),
    classes,
    splits: SPLITS.map((split) => ({ split, clips: splits[split].length, frames: countFrames(splits[split]) })),
    skipped,
  };
}
