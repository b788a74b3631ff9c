import type { TensorData, Variable } from "@reverie/tensor";

/** Values of variables, held on the host. */
export type Snapshot = ReadonlyMap<Variable, TensorData>;

export async function takeSnapshot(variables: Iterable<Variable>): Promise<Snapshot> {
  return new Map(await Promise.all([...variables].map(async (x) => [x, await x.data()] as const)));
}

export function restore(snapshot: Snapshot): void {
  for (const [variable, values] of snapshot) variable.load(values.slice());
}

/** Gives the variables the snapshot's values while `run` lasts. */
export async function withSnapshot<T>(snapshot: Snapshot, run: () => Promise<T>): Promise<T> {
  const before = await takeSnapshot(snapshot.keys());
  restore(snapshot);
  try {
    return await run();
  } finally {
    restore(before);
  }
}
