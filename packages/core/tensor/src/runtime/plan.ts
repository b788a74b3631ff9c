import { formatBytes, InputError } from "@reverie/base";
import type { Cell } from "../graph/op.js";
import { ancestors, type Tensor } from "../graph/tensor.js";
import { type Lowering, lower } from "../passes/pipeline.js";
import { peakBytes } from "../passes/schedule.js";
import { deviceRoots, prepareOnDevice } from "./device-plan.js";
import type { Executor } from "./executor.js";
import type { Runnable } from "./feeds.js";
import { foldConstants } from "./fold.js";
import { hostRoots, prepareOnHost } from "./host-plan.js";
import { download, isOnlyOnDevice } from "./resident.js";
import { bake, type Traced } from "./traced.js";

/** A traced function made ready to run. */
export interface Plan<Result> extends Runnable<Result> {
  /** The variables compiled in as constants that have changed since. If there are any, the plan is out of date. */
  stale(): Cell[];
}

export const rootsOf = (traced: Traced<unknown>, { store }: Executor): Tensor[] =>
  store ? deviceRoots(traced) : hostRoots(traced);

/** Apart from `createPlan`, so that the closure does not keep the lowered graph alive. */
function withVersions<Result>(runnable: Runnable<Result>, baked: ReadonlyMap<Cell, number>): Plan<Result> {
  return {
    ...runnable,
    stale: () => [...baked].filter(([cell, version]) => cell.version !== version).map(([cell]) => cell),
  };
}

export async function createPlan<Result>(
  traced: Traced<Result>,
  executor: Executor,
  lowering: Omit<Lowering, "target">,
  isConstant: (cell: Cell) => boolean,
): Promise<Plan<Result>> {
  const assigned = new Set(traced.updates.map(({ cell }) => cell));
  const roots = rootsOf(traced, executor);
  const constants = ancestors(roots)
    .flatMap(({ op }) => (op.kind === "variable" ? [op.cell] : []))
    .filter((cell) => !assigned.has(cell) && isConstant(cell));
  for (const cell of constants) if (isOnlyOnDevice(cell)) await download(cell);
  const baked = new Map(constants.map((cell) => [cell, cell.version]));
  const withConstants = bake(roots, (cell) => baked.has(cell));
  const unfolded = lower(withConstants, { ...lowering, target: executor.target });
  const needed = peakBytes(unfolded);
  if (needed > executor.memory) {
    const [wanted, there] = [needed, executor.memory].map(formatBytes);
    throw new InputError(
      `this needs about ${wanted} of memory and the machine has ${there}; lower the batch or the frame size`,
    );
  }
  const lowered = executor.target === "plain" ? unfolded : await foldConstants(unfolded, executor);
  const { store } = executor;
  const preparing = store
    ? prepareOnDevice(traced, lowered, executor, store)
    : prepareOnHost(traced, lowered, executor);
  return withVersions(await preparing, baked);
}
