import { currentRanks, fromRank, isLeader } from "@reverie/base";
import { type Tensor, tensor, type Variable } from "@reverie/tensor";
import type { Tensors } from "./recipe.js";
import { restore, takeSnapshot } from "./snapshot.js";

// How the ranks of a job keep one model between them.

/** Gives every rank the leader's values. */
export async function followLeader(variables: Iterable<Variable>): Promise<void> {
  const { rank, size } = currentRanks();
  for (const variable of size > 1 ? variables : []) {
    const values = await fromRank(0, () => variable.data());
    if (rank > 0) variable.load(values.slice());
  }
}

const RUNNING_STATISTICS = /\.(running_mean|running_var|num_batches_tracked)$/;

/** A codebook may start from the first batch that it sees. For all ranks, that is to be the leader's. */
export async function startAlike(
  weights: ReadonlyMap<string, Variable>,
  firstPass: () => Promise<unknown>,
): Promise<void> {
  const running = await takeSnapshot([...weights].flatMap(([name, x]) => (RUNNING_STATISTICS.test(name) ? x : [])));
  if (isLeader()) await firstPass();
  restore(running);
  await followLeader(weights.values());
}

/** The last rank's tensors, on every rank. */
export async function ofLastRank(tensors: Tensors): Promise<Tensors> {
  const { size } = currentRanks();
  const entries = Object.entries(tensors);
  if (size === 1 || entries.length === 0) return tensors;
  const values = await fromRank(size - 1, () => Promise.all(entries.map(([, x]) => x.data())));
  return Object.fromEntries(
    entries.map(([name, { shape }], i): [string, Tensor] => [name, tensor(values[i].slice(), shape)]),
  );
}
