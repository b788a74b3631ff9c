import { groupBy } from "@reverie/base";
import { planFootage } from "@reverie/media";
import { spread } from "../batches/orders.js";
import type { Catalog } from "../catalog.js";
import type { FrameCache, Scanned } from "./decode.js";
import type { Faults } from "./faults.js";
import type { Found, Source } from "./find.js";
import { preprocessingOf, type Settings } from "./settings.js";

/** Sources that vote on the common size and rate. */
const VOTERS = 9;

/** What all sources are brought to. */
export interface Format extends Pick<Catalog, "preprocessing" | "fps"> {
  /** An estimate of the frames in all of them. */
  readonly frames: number;
}

/** The part of a source that the settings take, before scaling. */
export function partOf({ part }: Source, settings: Settings): Pick<Settings, "start" | "end" | "fps" | "crop"> {
  const { start, end, fps, crop } = settings;
  return { start, end, fps, crop, ...part };
}

/** The size and rate asked for, or else the commonest. */
export async function chooseFormat(
  found: Found,
  settings: Settings,
  cache: FrameCache,
  faults: Faults<Source>,
): Promise<Format> {
  const voters: (Scanned & { readonly frames: number })[] = [];
  for (const source of spread(found.sources)) {
    if (voters.length === VOTERS) break;
    await faults.attempt(source, async () => {
      const scanned = await cache.scan(source);
      voters.push({ ...scanned, frames: planFootage(scanned.info, partOf(source, settings)).frames });
    });
  }
  if (voters.length === 0) throw faults.nothingUsable();

  const { info, source } = commonest(voters, ({ info }) => `${info.width}x${info.height}`);
  const preprocessing = preprocessingOf(settings, info, found.defaults);
  const { note } = planFootage(info, { ...preprocessing, ...partOf(source, settings) });
  if (note) settings.onNote?.(note);

  const videos = voters.filter(({ info }) => info.kind === "video");
  const fps =
    settings.fps ?? commonest(videos.length > 0 ? videos : voters, ({ info }) => info.fps.toFixed(1)).info.fps;
  const mean = voters.reduce((sum, { frames }) => sum + frames, 0) / voters.length;
  return { preprocessing, fps, frames: Math.round(mean * faults.without(found.sources).length) };
}

export function commonest<T>(items: readonly T[], keyOf: (item: T) => string): T {
  return [...groupBy(items, keyOf).values()].reduce((best, group) => (group.length > best.length ? group : best))[0];
}
