import { InputError } from "@reverie/base";
import { DEFAULT_FPS, parseFootage, type Size } from "@reverie/media";
import { type StoredClip, sliceClip, strideClip } from "../catalog.js";
import { requireWhole } from "../checks.js";
import type { DatasetOptions, Preprocessing } from "../types.js";

/** The options of `openDataset`, checked and with their defaults. */
export interface Settings extends Omit<DatasetOptions, "size" | "crop">, Partial<Preprocessing> {
  readonly window: number;
  /** Whether the caller asked for single frames, as opposed to not saying. */
  readonly stills: boolean;
  /** When preparation should be over, on the clock of `performance.now`. */
  readonly deadline: number;
}

export function deadlineAfter(seconds = Number.POSITIVE_INFINITY): number {
  return performance.now() + 1000 * seconds;
}

export function settingsOf(options: DatasetOptions): Settings {
  const { window = 1, shortSide, fractions } = options;
  const { crop, size, ...footage } = parseFootage(options);
  requireWhole({ window, shortSide }, 1);
  if (
    fractions &&
    (fractions.some((part) => part < 0) || Math.abs(fractions[0] + fractions[1] + fractions[2] - 1) > 1e-6)
  ) {
    throw new InputError(`fractions are ${fractions.join(", ")}; give three for train, val and test that sum to 1`);
  }
  const stills = options.window === 1;
  return { ...options, ...footage, crop, size, window, stills, deadline: deadlineAfter(options.budgetSeconds) };
}

/** What the settings do to footage of this size, over the defaults of its layout. */
export function preprocessingOf(
  settings: Settings,
  native: Size,
  defaults: Pick<Preprocessing, "fit" | "filter"> = {},
): Preprocessing {
  const { fps, crop, shortSide, fit = defaults.fit, filter = defaults.filter } = settings;
  const { width, height } = settings.size ?? crop ?? native;
  if (shortSide !== undefined && shortSide < Math.min(width, height)) {
    throw new InputError(`shortSide is ${shortSide}, less than the size of ${width}x${height} to be cut; raise it`);
  }
  const all = { fps, crop, fit, filter, shortSide };
  return {
    ...Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined)),
    size: { width, height },
  };
}

/**
 * Applies `start`, `end` and `fps` to a clip whose frames are all at hand.
 * Where they have no `rate` of their own, `fps` states it, and none is dropped or repeated.
 */
export function retime(clip: StoredClip, rate: number | undefined, { start = 0, end, fps }: Settings): StoredClip {
  const perSecond = rate ?? fps ?? DEFAULT_FPS;
  const frameAt = (seconds: number): number => Math.max(0, Math.ceil(seconds * perSecond - 1e-6) - clip.first);
  const trimmed = sliceClip(clip, frameAt(start), end === undefined ? clip.frames : frameAt(end));
  return strideClip(trimmed, perSecond / (fps ?? perSecond));
}

export function tooShort(path: string, frames: number, window: number, longest?: string): InputError {
  const found = `${frames} frame${frames === 1 ? "" : "s"}${longest ? ` in its longest ${longest}` : ""}`;
  const needed = `${window} ${window === 1 ? "is" : "are"} needed`;
  return new InputError(`${path}: has ${found}, but ${needed}; use longer footage or a shorter window`);
}
