import { range, type Shape, sizeOf } from "../../graph/shape.js";
import { Tensor } from "../../graph/tensor.js";
import { full } from "../../ops/create.js";
import { byKind, type Rule } from "../rewrite.js";

/** The runtime pays for every row that it broadcasts over or sums, so short rows are joined to about this length. */
const LONG_ROW = 512;
const SMALL_TENSOR = 16_384;
const MANY_ROWS = 256;

/** How many of `rows` rows of `width` values to join. */
function joinable(rows: number, width: number): number {
  const most = width < LONG_ROW / 4 ? Math.floor(LONG_ROW / width) : 1;
  return range(most + 1).findLast((count) => rows % count === 0) ?? 1;
}

/** Sums over other axes than the last as products with ones, which run on all threads, first axes first. */
function sumByProduct(y: Tensor, x: Tensor, axes: Shape): Tensor | undefined {
  const [first] = axes.filter((axis) => x.shape[axis] > 1);
  const end = x.shape.findIndex((length, axis) => axis > first && length > 1 && !axes.includes(axis));
  if (end < 0 || x.dtype !== "float32" || x.size < SMALL_TENSOR) return undefined;
  const [outer, rows, width] = [x.shape.slice(0, first), x.shape.slice(first, end), x.shape.slice(end)].map(sizeOf);
  const joined = rows > LONG_ROW ? joinable(rows, width) : 1;
  const partial = full([1, rows / joined], 1).matmul(x.reshape([outer, rows / joined, joined * width]));
  const summed = partial.reshape([outer, joined, width]).sum(1);
  return summed
    .reshape(x.shape.map((length, axis) => (axis >= first && axis < end ? 1 : length)))
    .sum(axes)
    .reshape(y.shape);
}

/** x [..., rows, width] with one value per column, as if several rows were one. */
function broadcastOverLongRows(y: Tensor): Tensor | undefined {
  const [x, columns] = y.inputs;
  const width = y.shape[y.rank - 1];
  if (
    (y.size < SMALL_TENSOR && y.size / width < MANY_ROWS) ||
    x.size !== y.size ||
    width === 1 ||
    columns.size !== width ||
    columns.shape.at(-1) !== width
  )
    return undefined;
  const joined = joinable(y.size / width, width);
  if (joined === 1) return undefined;
  const shape = [y.size / width / joined, joined * width];
  const repeated = columns.reshape([1, width]).broadcastTo([joined, width]).reshape([-1]);
  return new Tensor(y.op, [x.reshape(shape), repeated], shape, y.dtype).reshape(y.shape);
}

export const longRows: Rule = byKind({
  sum: (y, { axes }, [x]) => sumByProduct(y, x, axes),
  arithmetic: broadcastOverLongRows,
});
