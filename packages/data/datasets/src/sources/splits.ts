import { groupBy } from "@reverie/base";
import { countFrames, digest, mapSplits, type Splits, type StoredClip, sliceClip } from "../catalog.js";
import type { Split } from "../types.js";

export const TEST_SHARE = 0.1;
export const VAL_SHARE = 0.05;
const SHORTEST_VAL = 8;

/** Holds out the last tenth of one source, and the twentieth before it, as far as `window` frames remain for each. */
export function splitByTime(clips: readonly StoredClip[], window: number): Splits {
  const total = countFrames(clips);
  const testFrames = Math.max(Math.round(total * TEST_SHARE), window);
  const [rest, test] = takeTail(clips, testFrames, window);
  const valFrames = Math.max(Math.round(total * VAL_SHARE), window, SHORTEST_VAL);
  const [train, val] = testFrames + valFrames <= total * 0.35 ? takeTail(rest, valFrames, window) : [rest, []];
  return { train, val, test };
}

/** Divides clips into [head, tail]. The tail grows until it holds a window, and is empty if the head then has none. */
function takeTail(clips: readonly StoredClip[], frames: number, window: number): (readonly StoredClip[])[] {
  const head = [...clips];
  const tail: StoredClip[] = [];
  const usable = (list: readonly StoredClip[]): StoredClip[] => list.filter((clip) => clip.frames >= window);
  let missing = frames;
  for (let last = head.pop(); last; last = head.pop()) {
    const taken = Math.min(last.frames, usable(tail).length > 0 ? missing : Math.max(missing, window));
    tail.unshift(sliceClip(last, last.frames - taken, last.frames));
    missing -= taken;
    if (missing <= 0 && usable(tail).length > 0) {
      head.push(sliceClip(last, 0, last.frames - taken));
      break;
    }
  }
  return usable(head).length > 0 ? [usable(head), usable(tail)] : [clips, []];
}

export interface Candidate {
  /** Decides its place, so that adding or removing others moves few. */
  readonly name: string;
  readonly className?: string;
  /** Any measure of its length. */
  readonly weight: number;
}

/** Holds out a tenth of the sources for testing and a twentieth for validation, evenly over the classes. */
export function splitBySource<T extends Candidate>(sources: readonly T[]): Splits<T> {
  const order = holdOutOrder(sources);
  const tests = Math.max(1, Math.round(sources.length * TEST_SHARE));
  // Three sources cannot spare two.
  const vals = sources.length > 3 ? Math.max(1, Math.round(sources.length * VAL_SHARE)) : 0;
  const held = new Map(
    order.slice(0, tests + vals).map((source, i): [T, Split] => [source, i < tests ? "test" : "val"]),
  );
  return mapSplits((split) => sources.filter((source) => (held.get(source) ?? "train") === split));
}

export function splitByFractions<T>(sources: readonly T[], fractions: readonly number[]): Splits<T> {
  const [train, val] = fractions.map((fraction) => Math.floor(sources.length * fraction));
  return { train: sources.slice(0, train), val: sources.slice(train, train + val), test: sources.slice(train + val) };
}

/** Every source but one of each class, in the order in which they are held out. Unusually long ones come last. */
function holdOutOrder<T extends Candidate>(sources: readonly T[]): T[] {
  const ranked = [...groupBy(sources, (source) => source.className).values()].flatMap((members) => {
    const mean = members.reduce((sum, { weight }) => sum + weight, 0) / members.length;
    return members
      .map((source) => ({ source, rank: `${Number(source.weight > 1.5 * mean)}${digest(source.name)}` }))
      .sort((a, b) => (a.rank < b.rank ? -1 : 1))
      .slice(0, -1)
      .map(({ source }, i) => ({ source, turn: (i + 0.5) / members.length }));
  });
  return ranked.sort((a, b) => a.turn - b.turn).map(({ source }) => source);
}

/** Gives a dataset that came without a val split one from its training sources, where they can spare it. */
export function withValidation(splits: Splits): Splits {
  if (splits.val.length > 0) return splits;
  const sources = [...groupBy(splits.train, (clip) => clip.source)].map(([source, clips]) => ({
    source,
    name: source.split(/[\\/]/).slice(-2).join("/"),
    className: String(clips[0].label),
    weight: countFrames(clips),
  }));
  if (sources.length < 10) return splits;
  const chosen = holdOutOrder(sources).slice(0, Math.round(sources.length * VAL_SHARE));
  const held = new Set(chosen.map(({ source }) => source));
  return {
    train: splits.train.filter((clip) => !held.has(clip.source)),
    val: splits.train.filter((clip) => held.has(clip.source)),
    test: splits.test,
  };
}
