import type { Key } from "@reverie/tensor";
import { requireWhole } from "../checks.js";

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
