import { stat } from "node:fs/promises";
import { checkSound, type Frame } from "@reverie/media";
import { drawSpectrogram, SILENCE } from "@reverie/media/sound";
import { allOf, type Splits } from "../catalog.js";
import { SPLITS } from "../names.js";
import type { SkippedFile, Split } from "../types.js";
import { openSounds } from "./open.js";
import type { SoundClip, SoundDataset, SoundLabels, SoundOptions } from "./types.js";

export interface SoundSummary {
  readonly path: string;
  readonly layout: string;
  readonly rate: number;
  /** In seconds. */
  readonly duration: number;
  /** Of a single file. */
  readonly channels?: number;
  readonly samples?: number;
  readonly peak?: number;
  /** The rest are for a dataset. */
  readonly clips?: number;
  readonly textGrids?: number;
  readonly speakers?: readonly string[];
  readonly artists?: readonly string[];
  readonly genres?: readonly string[];
  readonly folders?: readonly string[];
  readonly splits?: readonly { readonly split: Split; readonly clips: number; readonly seconds: number }[];
  readonly skipped?: readonly SkippedFile[];
}

type Listed = Pick<SoundClip, "name" | "samples" | "labels" | "tiers">;

export function summarizeSounds(
  dataset: Pick<SoundDataset, "path" | "rate" | "skipped"> & { splits: Splits<Listed> },
): SoundSummary {
  const { path, rate, splits, skipped } = dataset;
  const clips = allOf(splits);
  const seconds = (list: readonly Listed[]): number => list.reduce((sum, { samples }) => sum + samples, 0) / rate;
  const recordings = (list: readonly Listed[]): number => new Set(list.map(({ name }) => name)).size;
  const values = (label: keyof SoundLabels): string[] | undefined => {
    const found = new Set(clips.flatMap(({ labels }) => labels[label] ?? []));
    return found.size > 0 ? [...found].sort() : undefined;
  };
  return {
    path,
    layout: "sound dataset",
    rate,
    duration: seconds(clips),
    clips: recordings(clips),
    textGrids: recordings(clips.filter(({ tiers }) => tiers.length > 0)),
    speakers: values("speaker"),
    artists: values("artist"),
    genres: values("genre"),
    folders: values("speaker") ? undefined : values("folder"),
    splits: SPLITS.map((split) => ({ split, clips: splits[split].length, seconds: seconds(splits[split]) })),
    skipped,
  };
}

/** Decodes all of a file or of anything else that `openSounds` reads, and reports on it. */
export async function describeSounds(path: string, options: SoundOptions = {}): Promise<SoundSummary> {
  if (!(await stat(path).catch(() => undefined))?.isFile()) return summarizeSounds(await openSounds(path, options));
  const { rate, channels, samples, duration, peak } = await checkSound(path, options);
  if (peak < SILENCE) options.onNote?.(`${path}: it is silent, so a dataset leaves it out`);
  return { path, layout: "sound", rate: options.rate ?? rate, channels, samples, duration, peak };
}

/** Spectrograms of up to `count` windows of a split. */
export function previewSounds(
  dataset: SoundDataset,
  { split, count, seconds }: { split: Split; count: number; seconds: number },
): Frame[] {
  const { rate } = dataset;
  const longest = dataset.clips(split).reduce((most, clip) => Math.max(most, clip.samples), 0);
  const samples = Math.min(longest, Math.ceil(seconds * rate));
  return dataset
    .windows(split, { samples, limit: count })
    .map(({ clip, start }) => drawSpectrogram({ rate, samples: clip.read(start, samples) }));
}
