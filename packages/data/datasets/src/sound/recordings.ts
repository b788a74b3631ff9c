import { closeSync, openSync, writeFileSync } from "node:fs";
import { cacheFolder } from "@reverie/base/node";
import { checkSound, MediaError } from "@reverie/media";
import { SILENCE } from "@reverie/media/sound";
import { z } from "zod";
import { evictUnused } from "../caches/eviction.js";
import { digest, mapSplits, type Splits } from "../catalog.js";
import { fileStamp, readInto, recall, remember, sizeOf, storeLarge } from "../files.js";
import { inLanes } from "../lanes.js";
import { Faults } from "../sources/faults.js";
import { splitBySource } from "../sources/splits.js";
import type { SkippedFile } from "../types.js";
import { paddedReader, splitEachByTime } from "./clips.js";
import { findSounds, type SoundSource } from "./find.js";
import { readLabels } from "./labels.js";
import { sliceTiers } from "./textgrid.js";
import type { SoundClip, SoundOptions } from "./types.js";

/** Part of every cache key. Raise it when decoding changes. */
const CACHE_VERSION = 1;
/** Fewer recordings cannot spare whole ones, so each gives up its end instead. */
const ENOUGH_RECORDINGS = 10;

const Decoded = z.object({ samples: z.int(), peak: z.number(), tags: z.record(z.string(), z.string()) });
type Settings = SoundOptions & { readonly rate: number };

/** Decodes a recording into `file` as raw float32, unless it is there already. */
async function decodeInto(file: string, path: string, settings: Settings): Promise<z.output<typeof Decoded>> {
  const known = recall(`${file}.json`, Decoded);
  if (known && sizeOf(file) === 4 * known.samples) return known;
  const { samples, peak, tags } = await storeLarge(file, async (temporary) => {
    const handle = openSync(temporary, "w");
    return checkSound(path, { ...settings, onPart: (part) => writeFileSync(handle, part.samples) }).finally(() =>
      closeSync(handle),
    );
  });
  remember(`${file}.json`, { samples, peak, tags });
  return { samples, peak, tags };
}

export function requireAudible(path: string, peak: number): void {
  if (peak < SILENCE) throw new MediaError(path, "no-sound", "it is silent; check the recording, or leave it out");
}

async function openRecording(source: SoundSource, settings: Settings): Promise<{ clip: SoundClip; stamp: string }> {
  const { rate, start = 0, end } = settings;
  const key = digest(CACHE_VERSION, fileStamp(source.path), rate, start, end);
  const file = cacheFolder("sound", `${key}.f32`);
  const { samples, peak, tags } = await decodeInto(file, source.path, settings);
  requireAudible(source.path, peak);
  const { labels, tiers } = await readLabels(source, tags);
  const clip: SoundClip = {
    name: source.name,
    samples,
    offset: 0,
    sourceSamples: samples,
    peak,
    labels,
    tiers: sliceTiers(tiers, start, start + samples / rate),
    read: paddedReader(samples, (target, from) => readInto(file, 4 * from, target)),
  };
  // By content, so that a run still resumes after its data was moved or copied.
  return { clip, stamp: digest(source.name, source.weight, samples, labels) };
}

/** Decodes every recording at a path into the cache, and deals them into splits. */
export async function openRecordings(
  path: string,
  settings: Settings,
): Promise<{ splits: Splits<SoundClip>; skipped: SkippedFile[]; stamps: string[] }> {
  const sources = await findSounds(path);
  const faults = new Faults<SoundSource>(path, settings, "recordings");
  const opened = new Map<SoundSource, { clip: SoundClip; stamp: string }>();
  await inLanes(sources, async (source) => {
    await faults.attempt(source, async () => void opened.set(source, await openRecording(source, settings)));
    settings.onProgress?.({ task: "decoding", done: opened.size + faults.errors.size, total: sources.length });
  });
  const usable = sources.flatMap((source) => {
    const recording = opened.get(source);
    return recording ? [{ ...source, ...recording, className: recording.clip.labels.speaker ?? source.className }] : [];
  });
  if (usable.length === 0) throw faults.nothingUsable();
  evictUnused();
  const found = { skipped: faults.report(sources), stamps: usable.map(({ stamp }) => stamp) };
  const clipsOf = (list: readonly { clip: SoundClip }[]): SoundClip[] => list.map(({ clip }) => clip);
  if (usable.some(({ split }) => split)) {
    return { ...found, splits: mapSplits((split) => clipsOf(usable.filter((source) => source.split === split))) };
  }
  const dealt = splitBySource(usable);
  // Every speaker keeps a recording to train on, so where each has only one, none can be held out whole.
  const whole = usable.length >= ENOUGH_RECORDINGS && dealt.val.length > 0;
  const splits = whole ? mapSplits((split) => clipsOf(dealt[split])) : splitEachByTime(clipsOf(usable), settings.rate);
  return { ...found, splits };
}
