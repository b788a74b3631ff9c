/** The processes that work on one job. Every one of them must make the same calls, in the same order. */
export interface Ranks {
  /** From 0. Rank 0 is the leader, which alone writes files and speaks to the user. */
  readonly rank: number;
  readonly size: number;
  /** The same, among the ranks on this machine. */
  readonly local: { readonly rank: number; readonly size: number };
  /** The sum of every rank's values. */
  sum(values: Float32Array): Float32Array;
  /** Every rank's value, in order of rank. Values are plain data and typed arrays. */
  gather<T>(value: T): Promise<T[]>;
}

const ALONE: Ranks = {
  rank: 0,
  size: 1,
  local: { rank: 0, size: 1 },
  sum: (values) => values,
  gather: async (value) => [value],
};

let current = ALONE;

export const currentRanks = (): Ranks => current;

export const isLeader = (): boolean => current.rank === 0;

export function setRanks(ranks: Ranks): void {
  current = ranks;
}

/** Runs work that the other ranks take no part in, as if there were none. */
export async function alone<T>(work: () => Promise<T>): Promise<T> {
  const before = current;
  current = { ...ALONE, local: before.local };
  try {
    return await work();
  } finally {
    current = before;
  }
}

/** One rank does the work, and all get its result. */
export async function fromRank<T>(rank: number, work: () => T | Promise<T>): Promise<T> {
  const own = current.rank === rank ? [await alone(async () => work())] : [];
  return (await current.gather(own))[rank][0];
}

/** The others begin when the leader is done, so they find its caches full and never repeat its refusals. */
export async function leaderFirst<T>(work: () => Promise<T>): Promise<T> {
  if (!isLeader()) await current.gather(undefined);
  const result = await alone(work);
  if (isLeader()) await current.gather(undefined);
  return result;
}

/** Deals the items out in turn, and gives every rank all the results, in order. Results must be plain data. */
export async function mapOverRanks<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  work: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const { rank, size } = current;
  const own: Result[] = [];
  let count = 0;
  await alone(async () => {
    for await (const item of items) {
      if (count % size === rank) own.push(await work(item, count));
      count++;
    }
  });
  const all = await current.gather({ own, count });
  if (all.some((other) => other.count !== count))
    throw new Error("the ranks see different data; give all the same files");
  return Array.from({ length: count }, (_, index) => all[index % size].own[Math.floor(index / size)]);
}
