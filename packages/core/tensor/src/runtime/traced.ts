import { type Cell, readCell } from "../graph/op.js";
import type { TensorData } from "../graph/shape.js";
import { Tensor } from "../graph/tensor.js";
import { latest, record } from "../graph/trace.js";
import { Key } from "../key.js";
import { tensor } from "../ops/create.js";
import { rewrite } from "../passes/rewrite.js";
import { leavesOf, mapTree } from "./tree.js";

/** A variable's new values; with `start`, only that part of `axis`. */
export interface Update {
  readonly variable: Tensor;
  readonly cell: Cell;
  readonly value: Tensor;
  readonly part?: { readonly axis: number; readonly start: Tensor };
  /** Whatever the conditions say. */
  readonly always?: boolean;
}

/** A function's graph for one signature of arguments. */
export interface Traced<Result> {
  readonly result: Result;
  readonly updates: readonly Update[];
  readonly conditions: readonly Tensor[];
}

/** Tensor arguments are fed on each call. A variable is not: it is passed as itself, like a model. */
export const isFed = (leaf: unknown): leaf is Tensor => leaf instanceof Tensor && leaf.op.kind !== "variable";

const identities = new WeakMap<object, number>();
let identified = 0;

function identityOf(value: object): number {
  const identity = identities.get(value) ?? identified++;
  identities.set(value, identity);
  return identity;
}

/** Equal for arguments that can share a graph: shapes of tensors, values of primitives, identity of the rest. */
export function signatureOf(leaves: readonly { leaf: unknown; path: string }[]): string {
  const describe = (leaf: unknown): string => {
    if (isFed(leaf)) return `${leaf.dtype}[${leaf.shape}]`;
    if (leaf instanceof Key) return `key ${[...(leaf.supplied ?? [])].map(([name, draw]) => `${name}#${draw.id}`)}`;
    const isObject = (typeof leaf === "object" && leaf !== null) || typeof leaf === "function";
    return isObject ? `#${identityOf(leaf)}` : `${typeof leaf} ${String(leaf)}`;
  };
  return JSON.stringify(leaves.map(({ leaf, path }) => [path, describe(leaf)]));
}

function updateOf(cell: Cell, versions: readonly Tensor[]): Update {
  const [variable] = versions;
  const [value] = versions[versions.length - 1].inputs;
  if (value.op.kind !== "overwrite" || value.inputs[0] !== variable) return { variable, cell, value };
  return { variable, cell, value: value.inputs[1], part: { axis: value.op.axis, start: value.inputs[2] } };
}

export function traceCall<Args extends unknown[], Result>(fn: (...args: Args) => Result, args: Args): Traced<Result> {
  let position = 0;
  const symbolic = mapTree(args, (leaf, name) => {
    const argument = position++;
    if (isFed(leaf)) return new Tensor({ kind: "input", name, argument }, [], leaf.shape, leaf.dtype);
    return leaf instanceof Key ? new Key(leaf.words, { argument, supplied: leaf.supplied }) : leaf;
  });
  const { result, trace } = record(() => {
    const returned = fn(...symbolic);
    if (returned instanceof Promise) throw new Error("compile: the function must be synchronous; await outside it");
    return mapTree(returned, (leaf) => (leaf instanceof Tensor ? latest(leaf) : leaf));
  });
  const updates = [...trace.versions].map(([cell, versions]) => ({
    ...updateOf(cell, versions),
    always: trace.unconditional.has(cell),
  }));
  return { result, updates, conditions: trace.conditions };
}

export function tensorsOf(tree: unknown): { leaf: Tensor; path: string }[] {
  return leavesOf(tree).flatMap(({ leaf, path }) => (leaf instanceof Tensor ? [{ leaf, path }] : []));
}

/** What the host has to see of a call, wherever the variables are. */
export function readRoots({ result, updates, conditions }: Traced<unknown>): Tensor[] {
  const starts = updates.flatMap(({ part }) => (part ? [part.start] : []));
  return [...new Set([...tensorsOf(result).map(({ leaf }) => leaf), ...starts, ...conditions])];
}

type ValuesOf = (x: Tensor) => TensorData;

/** The updates that take effect after a run. */
export function committed({ updates, conditions }: Traced<unknown>, valuesOf: ValuesOf): readonly Update[] {
  return conditions.every((condition) => valuesOf(condition).every(Boolean))
    ? updates
    : updates.filter(({ always }) => always);
}

/** Where an update starts along its axis, checked. */
export function startOf({ variable, value, part }: Update, valuesOf: ValuesOf): number {
  if (!part) return 0;
  const [start] = valuesOf(part.start);
  const [length, whole] = [value.shape[part.axis], variable.shape[part.axis]];
  if (start >= 0 && start + length <= whole) return start;
  throw new RangeError(`overwrite: ${length} from ${start} on do not fit in ${whole}`);
}

export function resultOf<Result>({ result }: Traced<Result>, valuesOf: ValuesOf): Result {
  return mapTree(result, (leaf) => (leaf instanceof Tensor ? tensor(valuesOf(leaf), leaf.shape) : leaf));
}

/** Replaces the chosen variables by their current values. */
export function bake(roots: readonly Tensor[], chosen: (cell: Cell) => boolean): Tensor[] {
  const constant = ({ op, shape }: Tensor): Tensor | undefined =>
    op.kind === "variable" && chosen(op.cell) ? tensor(readCell(op.cell), shape) : undefined;
  return rewrite(roots, [constant], { share: false });
}
