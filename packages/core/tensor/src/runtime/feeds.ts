import { type Cell, readCell } from "../graph/op.js";
import type { TensorData } from "../graph/shape.js";
import type { Tensor } from "../graph/tensor.js";
import { Key } from "../key.js";

/** The leaves of a call's arguments in order: values for tensors, keys as they are. */
export type Feeds = readonly unknown[];

/** A program with what it takes to call it as the traced function. */
export interface Runnable<Result> {
  /** The variables that a run leaves in a device's memory. */
  readonly residents: readonly Cell[];
  run(feeds: Feeds): Promise<Result>;
  dispose(): Promise<void>;
}

export function feed({ op, size }: Tensor, feeds: Feeds): TensorData {
  if (op.kind === "variable") return readCell(op.cell);
  const given = op.kind === "input" ? feeds[op.argument] : undefined;
  if (given instanceof Key && op.kind === "input" && op.draw) {
    const key = op.draw.reduce((parent, name) => parent.fold(name), given);
    return key.random().fill(new Float32Array(size));
  }
  if (given instanceof Float32Array || given instanceof Int32Array || given instanceof Uint8Array) return given;
  throw new Error("a traced tensor has no values yet; return it from the compiled function and read it there");
}
