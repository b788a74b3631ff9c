import type { Cell } from "../graph/op.js";
import type { TensorData } from "../graph/shape.js";
import { ancestors, type Tensor } from "../graph/tensor.js";
import { storageOf } from "../passes/schedule.js";
import { type Executor, isResident, onHost, type Program, type Store, type Value } from "./executor.js";
import { feed, type Runnable } from "./feeds.js";
import { replace, upload } from "./resident.js";
import { committed, readRoots, resultOf, startOf, type Traced } from "./traced.js";

/** What the host reads, and then each assigned variable whole: a part is written into it on the device. */
export function deviceRoots(traced: Traced<unknown>): Tensor[] {
  const wholes = traced.updates.map(({ variable, value, part }) =>
    part ? variable.overwrite(part.axis, part.start, value) : value,
  );
  return [...readRoots(traced), ...wholes];
}

/** Runs the lowered `deviceRoots` with the variables in the device's memory, and leaves their new values there. */
export async function prepareOnDevice<Result>(
  traced: Traced<Result>,
  lowered: readonly Tensor[],
  executor: Executor,
  store: Store,
): Promise<Runnable<Result>> {
  const count = lowered.length - traced.updates.length;
  const outputs = lowered.map((x, i) => (i < count ? storageOf(x) : x));
  const inputs = ancestors(outputs).filter(({ op }) => op.kind === "variable" || op.kind === "input");
  const program = outputs.length > 0 ? await executor.prepare(inputs, outputs, traced.updates.length) : undefined;
  return runnable(traced, program, inputs, store);
}

/** Apart from `prepareOnDevice`, so that its closures do not keep the lowered graph alive. */
function runnable<Result>(
  traced: Traced<Result>,
  program: Program | undefined,
  inputs: readonly Tensor[],
  store: Store,
): Runnable<Result> {
  const places = new Map(readRoots(traced).map((root, place) => [root, place]));
  const read = inputs.flatMap(({ op }): Cell[] => (op.kind === "variable" ? [op.cell] : []));
  return {
    residents: [...read, ...traced.updates.map(({ cell }) => cell)],
    async run(feeds) {
      const values: Value[] = [];
      for (const x of inputs) {
        values.push(x.op.kind === "variable" ? await upload(x.op.cell, x.shape, store) : feed(x, feeds));
      }
      const results = (await program?.run(values)) ?? [];
      const valuesOf = (x: Tensor): TensorData => onHost(results[places.get(x) ?? -1]);
      const unclaimed = new Map(traced.updates.map((update, i) => [update, results[places.size + i]]));
      try {
        const updates = new Set(committed(traced, valuesOf));
        for (const update of updates) startOf(update, valuesOf);
        for (const [update, value] of unclaimed) {
          if (updates.has(update) && unclaimed.delete(update)) replace(update.cell, value);
        }
      } finally {
        for (const value of unclaimed.values()) if (isResident(value)) await value.release();
      }
      return resultOf(traced, valuesOf);
    },
    dispose: async () => program?.dispose(),
  };
}
