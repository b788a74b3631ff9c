import { formatBytes, InputError } from "@reverie/base";
import { type Cell, readCell } from "../graph/op.js";
import { sizeOf, type TensorData } from "../graph/shape.js";
import { ancestors, Tensor } from "../graph/tensor.js";
import { Key } from "../key.js";
import { tensor } from "../ops/create.js";
import { type Lowering, lower } from "../passes/pipeline.js";
import { peakBytes, storageOf } from "../passes/schedule.js";
import type { Executor, Program } from "./executor.js";
import { foldConstants } from "./fold.js";
import { bake, type Traced, tensorsOf, type Update } from "./traced.js";
import { mapTree } from "./tree.js";

/** The leaves of a call's arguments in order: values for tensors, keys as they are. */
export type Feeds = readonly unknown[];

/** A traced function made ready to run. */
export interface Plan<Result> {
  /** The variables compiled in as constants that have changed since. If there are any, the plan is out of date. */
  stale(): Cell[];
  run(feeds: Feeds): Promise<Result>;
  dispose(): Promise<void>;
}

/** Everything that a call must compute. */
export function rootsOf({ result, updates, conditions }: Traced<unknown>): Tensor[] {
  const written = updates.flatMap(({ value, part }) => (part ? [value, part.start] : [value]));
  return [...new Set([...tensorsOf(result).map(({ leaf }) => leaf), ...written, ...conditions])];
}

function feed({ op, size }: Tensor, feeds: Feeds): TensorData {
  if (op.kind === "variable") return readCell(op.cell);
  const given = op.kind === "input" ? feeds[op.argument] : undefined;
  if (given instanceof Key && op.kind === "input" && op.draw) {
    const key = op.draw.reduce((parent, name) => parent.fold(name), given);
    return key.random().fill(new Float32Array(size));
  }
  if (given instanceof Float32Array || given instanceof Int32Array || given instanceof Uint8Array) return given;
  throw new Error("a traced tensor has no values yet; return it from the compiled function and read it there");
}

/** Checks an update, and gives the function that applies it. */
function stage(
  { cell, variable, value, part }: Update,
  valuesOf: (x: Tensor) => TensorData,
  shared: boolean,
): () => void {
  const data = valuesOf(value);
  if (!part) {
    return () => {
      cell.data = shared ? data.slice() : data;
    };
  }
  const [start] = valuesOf(part.start);
  const [length, whole] = [value.shape[part.axis], variable.shape[part.axis]];
  if (start < 0 || start + length > whole)
    throw new RangeError(`overwrite: ${length} from ${start} on do not fit in ${whole}`);
  const inner = sizeOf(value.shape.slice(part.axis + 1));
  return () => {
    const target = readCell(cell);
    for (let row = 0; row * length * inner < data.length; row++) {
      target.set(data.subarray(row * length * inner, (row + 1) * length * inner), (row * whole + start) * inner);
    }
  };
}

export async function createPlan<Result>(
  traced: Traced<Result>,
  executor: Executor,
  lowering: Omit<Lowering, "target">,
  isConstant: (cell: Cell) => boolean,
): Promise<Plan<Result>> {
  const assigned = new Set(traced.updates.map(({ cell }) => cell));
  const baked = new Map<Cell, number>();
  const roots = rootsOf(traced);
  const withConstants = bake(
    roots,
    (cell) => !assigned.has(cell) && isConstant(cell) && !!baked.set(cell, cell.version),
  );
  const unfolded = lower(withConstants, { ...lowering, target: executor.target });
  const needed = peakBytes(unfolded);
  if (needed > executor.memory) {
    const [wanted, there] = [needed, executor.memory].map(formatBytes);
    throw new InputError(
      `this needs about ${wanted} of memory and the machine has ${there}; lower the batch or the frame size`,
    );
  }
  const lowered = (executor.target === "plain" ? unfolded : await foldConstants(unfolded, executor)).map(storageOf);
  const outputs = [...new Set(lowered)];
  const inputs = ancestors(outputs).filter(({ op }) => op.kind === "variable" || op.kind === "input");
  const program = outputs.length > 0 ? await executor.prepare(inputs, outputs) : undefined;
  const places = new Map(outputs.map((x, place) => [x, place]));
  return runnable(
    traced,
    program,
    inputs,
    new Map(roots.map((root, i) => [root, places.get(lowered[i]) ?? -1])),
    baked,
  );
}

/** Apart from `createPlan`, so that its closures do not keep the lowered graph alive. */
function runnable<Result>(
  traced: Traced<Result>,
  program: Program | undefined,
  inputs: readonly Tensor[],
  places: ReadonlyMap<Tensor, number>,
  baked: ReadonlyMap<Cell, number>,
): Plan<Result> {
  // A variable may be written in place later, so it must not share its array with a result or another variable.
  const holders = [
    ...tensorsOf(traced.result).map(({ leaf }) => leaf),
    ...traced.updates.map(({ value }) => value),
  ].map((x) => places.get(x));
  const shared = traced.updates.map(
    ({ value }) => holders.indexOf(places.get(value)) !== holders.lastIndexOf(places.get(value)),
  );
  return {
    stale: () => [...baked].filter(([cell, version]) => cell.version !== version).map(([cell]) => cell),
    async run(feeds) {
      const results = (await program?.run(inputs.map((x) => feed(x, feeds)))) ?? [];
      const valuesOf = (x: Tensor): TensorData => results[places.get(x) ?? -1];
      if (traced.conditions.every((condition) => valuesOf(condition).every(Boolean))) {
        for (const apply of traced.updates.map((update, i) => stage(update, valuesOf, shared[i]))) apply();
        for (const { cell } of traced.updates) cell.version++;
      }
      return mapTree(traced.result, (leaf) => (leaf instanceof Tensor ? tensor(valuesOf(leaf), leaf.shape) : leaf));
    },
    dispose: async () => program?.dispose(),
  };
}
