import { InputError } from "@reverie/base";
import type { Key } from "@reverie/tensor";
import type { Clip } from "../types.js";

export interface WindowShape {
  readonly frames: number;
  readonly skip: number;
}

/** The consecutive frames that a window covers. */
export function spanOf({ frames, skip }: WindowShape): number {
  return (frames - 1) * (skip + 1) + 1;
}

export function requireWhole(values: Readonly<Record<string, number | undefined>>, least: number): void {
  for (const [name, value] of Object.entries(values)) {
    if (value !== undefined && !(Number.isSafeInteger(value) && value >= least)) {
      throw new InputError(`${name} is ${value}; give a whole number of at least ${least}`);
    }
  }
}

/** Numbers the windows of some clips in order, without listing them. */
export class WindowIndex<C extends Pick<Clip, "frames">> {
  readonly count: number;
  /** The number of each clip's first window. */
  readonly firsts: readonly number[];

  constructor(
    readonly clips: readonly C[],
    span: number,
    readonly hop = 1,
  ) {
    let count = 0;
    this.firsts = clips.map(({ frames }) => {
      const first = count;
      if (frames >= span) count += Math.floor((frames - span) / hop) + 1;
      return first;
    });
    this.count = count;
  }

  at(number: number): { clip: C; start: number } {
    let [low, high] = [0, this.clips.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.firsts[middle] <= number) low = middle;
      else high = middle;
    }
    return { clip: this.clips[low], start: (number - this.firsts[low]) * this.hop };
  }
}

const SHUFFLE_ROUNDS = 6;

/** Entry `index` of a random order of 0 … count − 1, by a Feistel network, so that no table is kept. */
export function shuffled(key: Key, count: number, index: number): number {
  const side = Math.ceil(Math.sqrt(count));
  let value = index;
  // The network permutes side² values; stepping on from those beyond `count` keeps it a permutation.
  do {
    let [left, right] = [Math.floor(value / side), value % side];
    for (let round = 0; round < SHUFFLE_ROUNDS; round++) {
      [left, right] = [right, (left + (key.fold(right * SHUFFLE_ROUNDS + round).words[0] >>> 0)) % side];
    }
    value = left * side + right;
  } while (value >= count);
  return value;
}

/** Which of `count` items make up batch n. Every pass takes each once, in a new order. */
export function drawBatch(key: Key, n: number, batchSize: number, count: number): number[] {
  requireWhole({ "the batch number": n }, 0);
  return Array.from({ length: batchSize }, (_, i) => {
    const position = n * batchSize + i;
    return shuffled(key.fold("order").fold(Math.floor(position / count)), count, position % count);
  });
}

/** An order of 0 … count − 1 whose every beginning is spread evenly: steps of about the golden ratio of the whole. */
export function spreadOrder(count: number): (index: number) => number {
  let step = Math.max(1, Math.round(count * 0.6180339887));
  while (commonDivisor(step, count) > 1 && count > 0) step++;
  return (index) => Number((BigInt(index) * BigInt(step)) % BigInt(count));
}

export function spread<T>(items: readonly T[]): T[] {
  const order = spreadOrder(items.length);
  return items.map((_, i) => items[order(i)]);
}

/** The items of all groups, in an order whose every beginning samples each group evenly and at the same pace. */
export function interleave<T>(groups: readonly (readonly T[])[]): T[] {
  const turns = groups.flatMap((group) => spread(group).map((item, i) => ({ item, turn: i / group.length })));
  return turns.sort((a, b) => a.turn - b.turn).map(({ item }) => item);
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}

/** 0 … count − 1, `size` at a time. */
export function* inBatches(count: number, size: number): Generator<number[]> {
  for (let first = 0; first < count; first += size) {
    yield Array.from({ length: Math.min(size, count - first) }, (_, i) => first + i);
  }
}
