import type { Cell } from "./op.js";
import type { Tensor } from "./tensor.js";

/** The effects of a function while `compile` runs it on symbolic tensors. */
export interface Trace {
  /** Each assigned variable's values in order, starting with the variable itself. */
  readonly versions: Map<Cell, Tensor[]>;
  readonly conditions: Tensor[];
  /** The variables that change even if a condition is false. */
  readonly unconditional: Set<Cell>;
}

/** What a node is charged to in a profile: a named scope, or the weights used last before it. */
export type Layer = string | Cell | undefined;

/** Tracing is synchronous, so one context serves every trace. */
export const context: { trace?: Trace; layer: Layer; pinned: boolean } = { layer: undefined, pinned: false };

export function record<T>(run: () => T): { result: T; trace: Trace } {
  const outer = { ...context, trace: context.trace };
  const trace: Trace = { versions: new Map(), conditions: [], unconditional: new Set() };
  Object.assign(context, { trace, layer: undefined, pinned: false });
  try {
    return { result: run(), trace };
  } finally {
    Object.assign(context, outer);
  }
}

export function currentTrace(operation: string): Trace {
  if (context.trace) return context.trace;
  throw new Error(`${operation} works only inside a function given to compile()`);
}

export function inLayer<T>(layer: Layer, run: () => T): T {
  const { layer: outer, pinned } = context;
  Object.assign(context, { layer, pinned: true });
  try {
    return run();
  } finally {
    Object.assign(context, { layer: outer, pinned });
  }
}

/** Charges what `run` computes to `name` in profiles. */
export const scope: <T>(name: string, run: () => T) => T = inLayer;

/** The value that a read of `x` sees now: its latest assignment, if it is a variable that has one. */
export function latest(x: Tensor): Tensor {
  return (x.op.kind === "variable" && context.trace?.versions.get(x.op.cell)?.at(-1)) || x;
}

/** Makes all assignments of this call depend on a boolean scalar: if it is false, no variable changes. */
export function commitIf(condition: Tensor): void {
  currentTrace("commitIf").conditions.push(condition);
}
