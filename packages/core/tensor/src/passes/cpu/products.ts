import { range } from "../../graph/shape.js";
import { matmul } from "../../ops/matmul.js";
import { byKind, type Rule } from "../rewrite.js";

const SHORTEST_PART = 256;
const MOST_PARTS = 8;
/** Packing fewer values costs less than one more node. */
const SMALLEST_PACKED = 1 << 12;

/**
 * A weight's gradient sums over all rows of a batch into a small result. The runtime divides work by the result, so
 * each thread would read every row; summing the rows in parts gives each thread its own.
 */
export const splitLongSums: Rule = byKind({
  matmul: (y, op, [a, b]) => {
    if (!op.transposeA || op.transposeB || y.rank !== 2) return undefined;
    const [rows] = a.shape;
    const most = Math.min(MOST_PARTS, rows / SHORTEST_PART, (a.size + b.size) / y.size / 2);
    const parts = range(Math.floor(most) + 1).findLast((count) => count % 2 === 0 && rows % count === 0);
    return parts
      ? matmul(a.reshape([parts, rows / parts, -1]), b.reshape([parts, rows / parts, -1]), op).sum(0)
      : undefined;
  },
});

/** The runtime's kernel for one row reads the other side in place, but takes no factor. Without it, that side is packed. */
export const scaleSingleRows: Rule = byKind({
  matmul: (y, op, [a, b]) =>
    op.scale !== 1 && y.shape[y.rank - 2] === 1 && !op.transposeA && b.size >= SMALLEST_PACKED
      ? matmul(a.mul(op.scale), b, { ...op, scale: 1 })
      : undefined,
});
