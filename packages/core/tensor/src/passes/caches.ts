import { full } from "../ops/create.js";
import { sliceAt } from "../ops/indexing.js";
import { matmul } from "../ops/matmul.js";
import { byKind, type Rule } from "./rewrite.js";

/** Multiplies by a cache and by its newly written rows apart, so that the updated cache is never built. */
export const readCachesInPlace: Rule = byKind({
  matmul: (_, op, [a, b]) => {
    if (b.op.kind !== "overwrite" || b.op.axis !== b.rank - 2 || op.transposeA) return undefined;
    const [cache, rows, start] = b.inputs;
    if (op.transposeB) return matmul(a, cache, op).overwrite(-1, start, matmul(a, rows, op));
    const forRows = sliceAt(a, -1, start, rows.shape[b.op.axis]);
    return matmul(a.overwrite(-1, start, full(forRows.shape, 0)), cache, op).add(matmul(forRows, rows, op));
  },
});
