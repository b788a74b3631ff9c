import { type Shape, sizeOf } from "../../graph/shape.js";
import type { Tensor } from "../../graph/tensor.js";
import { tensor } from "../../ops/create.js";
import type { Rule } from "../rewrite.js";

const SMALLEST = 1 << 14;
/** Shorter rows gather slowly, and their table is a large part of the tensor. */
const SHORTEST_ROW = 16;
const MOST_ROWS = 1 << 20;

/** An op that only moves values, in rows of `width` that stay whole. Row i of its result is row `sourceOf(i)` of `from`. */
interface Move {
  readonly from: Tensor;
  readonly width: number;
  sourceOf(row: number): number;
}

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));
const stridesOf = (shape: Shape): number[] => shape.map((_, axis) => sizeOf(shape.slice(axis + 1)));
const unshaped = (x: Tensor): Tensor => (x.op.kind === "reshape" ? x.inputs[0] : x);

function transposition(from: Tensor, order: Shape): Move {
  const moved = order.findLastIndex((source, axis) => source !== axis) + 1;
  const strides = stridesOf(from.shape.slice(0, moved));
  const sourceOf = (row: number): number => {
    let [source, rest] = [0, row];
    for (let axis = moved - 1; axis >= 0; axis--) {
      const length = from.shape[order[axis]];
      source += (rest % length) * strides[order[axis]];
      rest = Math.floor(rest / length);
    }
    return source;
  };
  return { from, width: sizeOf(from.shape.slice(moved)), sourceOf };
}

function moveOf({ op, inputs: [from, table], shape }: Tensor): Move | undefined {
  if (op.kind === "transpose") return transposition(from, op.order);
  if (op.kind === "take" && op.axis === 0 && table.op.kind === "constant") {
    const rows = table.op.data;
    return { from, width: sizeOf(from.shape.slice(1)), sourceOf: (row) => (rows[row] + from.shape[0]) % from.shape[0] };
  }
  if (op.kind !== "slice") return undefined;
  const run = [op.start, shape[op.axis], from.shape[op.axis]].reduce(greatestDivisor);
  const [start, kept, whole] = [op.start / run, shape[op.axis] / run, from.shape[op.axis] / run];
  const width = run * sizeOf(shape.slice(op.axis + 1));
  return { from, width, sourceOf: (row) => Math.floor(row / kept) * whole + start + (row % kept) };
}

/**
 * Two slices, transpositions or gathers in a row as one gather, which is one pass over memory and runs on all threads.
 * A longer chain, as from a projection to a run of its heads, folds pair by pair.
 */
export const joinMoves: Rule = (y) => {
  const last = y.size >= SMALLEST ? moveOf(y) : undefined;
  const first = last && moveOf(unshaped(last.from));
  if (!last || !first || first.from.size === 0) return undefined;
  const width = greatestDivisor(first.width, last.width);
  if (width < SHORTEST_ROW || y.size / width > MOST_ROWS) return undefined;
  const through = (move: Move, row: number): number => {
    const parts = move.width / width;
    return move.sourceOf(Math.floor(row / parts)) * parts + (row % parts);
  };
  const table = new Int32Array(y.size / width).map((_, row) => through(first, through(last, row)));
  return first.from.reshape([-1, width]).take(tensor(table)).reshape(y.shape);
};
