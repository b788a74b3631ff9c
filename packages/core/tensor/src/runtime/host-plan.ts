import { readCell } from "../graph/op.js";
import { sizeOf, type TensorData } from "../graph/shape.js";
import { ancestors, type Tensor } from "../graph/tensor.js";
import { storageOf } from "../passes/schedule.js";
import { type Executor, onHost, type Program } from "./executor.js";
import { feed, type Runnable } from "./feeds.js";
import { download, isOnlyOnDevice, replace } from "./resident.js";
import { committed, resultOf, startOf, type Traced, tensorsOf, type Update } from "./traced.js";

/** Everything that a call must compute. */
export function hostRoots({ result, updates, conditions }: Traced<unknown>): Tensor[] {
  const written = updates.flatMap(({ value, part }) => (part ? [value, part.start] : [value]));
  return [...new Set([...tensorsOf(result).map(({ leaf }) => leaf), ...written, ...conditions])];
}

/** Checks an update, and gives the function that applies it. */
function stage(update: Update, valuesOf: (x: Tensor) => TensorData, shared: boolean): () => void {
  const { cell, variable, value, part } = update;
  const data = valuesOf(value);
  if (!part) return () => replace(cell, shared ? data.slice() : data);
  const start = startOf(update, valuesOf);
  const [length, whole] = [value.shape[part.axis], variable.shape[part.axis]];
  const inner = sizeOf(value.shape.slice(part.axis + 1));
  return () => {
    const target = readCell(cell);
    for (let row = 0; row * length * inner < data.length; row++) {
      target.set(data.subarray(row * length * inner, (row + 1) * length * inner), (row * whole + start) * inner);
    }
    replace(cell, target);
  };
}

/** Runs the lowered `hostRoots` with the variables in the host's memory. */
export async function prepareOnHost<Result>(
  traced: Traced<Result>,
  lowered: readonly Tensor[],
  executor: Executor,
): Promise<Runnable<Result>> {
  const stored = lowered.map(storageOf);
  const outputs = [...new Set(stored)];
  const inputs = ancestors(outputs).filter(({ op }) => op.kind === "variable" || op.kind === "input");
  const program = outputs.length > 0 ? await executor.prepare(inputs, outputs) : undefined;
  const places = new Map(outputs.map((x, place) => [x, place]));
  const rootPlaces = new Map(hostRoots(traced).map((root, i) => [root, places.get(stored[i]) ?? -1]));
  return runnable(traced, program, inputs, rootPlaces);
}

/** Apart from `prepareOnHost`, so that its closures do not keep the lowered graph alive. */
function runnable<Result>(
  traced: Traced<Result>,
  program: Program | undefined,
  inputs: readonly Tensor[],
  places: ReadonlyMap<Tensor, number>,
): Runnable<Result> {
  // A variable may be written in place later, so it must not share its array with a result or another variable.
  const holders = [
    ...tensorsOf(traced.result).map(({ leaf }) => leaf),
    ...traced.updates.map(({ value }) => value),
  ].map((x) => places.get(x));
  const isShared = ({ value }: Update): boolean =>
    holders.indexOf(places.get(value)) !== holders.lastIndexOf(places.get(value));
  const shared = new Set(traced.updates.filter(isShared));
  const patched = traced.updates.flatMap(({ cell, part }) => (part ? [cell] : []));
  const needed = [...inputs.flatMap(({ op }) => (op.kind === "variable" ? [op.cell] : [])), ...patched];
  return {
    residents: [],
    async run(feeds) {
      for (const cell of needed) if (isOnlyOnDevice(cell)) await download(cell);
      const results = (await program?.run(inputs.map((x) => feed(x, feeds)))) ?? [];
      const valuesOf = (x: Tensor): TensorData => onHost(results[places.get(x) ?? -1]);
      const changes = committed(traced, valuesOf).map((update) => stage(update, valuesOf, shared.has(update)));
      for (const apply of changes) apply();
      return resultOf(traced, valuesOf);
    },
    dispose: async () => program?.dispose(),
  };
}
