import type { Tensor } from "../../graph/tensor.js";
import { full, tensor } from "../../ops/create.js";
import { concat } from "../../ops/layout.js";

/** A linear function and its transpose, which is also its gradient. */
export interface LinearMap {
  apply(x: Tensor): Tensor;
  transposed(y: Tensor): Tensor;
}

/** In a table of rows, a row of zeros. */
export const OUTSIDE = -1;

export function chain(...maps: readonly LinearMap[]): LinearMap {
  return {
    apply: (x) => maps.reduce((y, map) => map.apply(y), x),
    transposed: (y) => maps.reduceRight((x, map) => map.transposed(x), y),
  };
}

/** [count, width] -> [table.length, width]: each row is the one that the table names. Any shape of that size will do. */
export function selectRows(table: Int32Array, count: number): LinearMap {
  if (table.length === count && table.every((row, i) => row === i)) return chain();
  return {
    apply(x) {
      const rows = x.reshape([count, -1]);
      if (!table.includes(OUTSIDE)) return rows.take(tensor(table));
      return withZeroRow(rows).take(tensor(table.map((row) => (row === OUTSIDE ? count : row))));
    },
    transposed: (y) => sumRows(y.reshape([table.length, -1]), table, count),
  };
}

const withZeroRow = (rows: Tensor): Tensor => concat([rows, full([1, rows.shape[1]], 0)]);

/**
 * Adds each row to the one that the table names. The runtime scatters one value at a time on one thread, so this
 * gathers instead: all sums of the same number of terms at once.
 */
function sumRows(rows: Tensor, table: Int32Array, count: number): Tensor {
  const terms = new Int32Array(count);
  for (const row of table) if (row !== OUTSIDE) terms[row]++;
  const groups = [...new Set(terms)].filter((size) => size > 0).map((size) => ({ size, members: 0, first: 0 }));
  const groupOf = new Map(groups.map((group) => [group.size, group]));
  const place = terms.map((size) => {
    const group = groupOf.get(size);
    return group ? group.members++ : 0;
  });
  const summed = groups.reduce((total, group) => Object.assign(group, { first: total }).members + total, 0);

  const sources = new Map(groups.map(({ size, members }) => [size, new Int32Array(size * members)]));
  const filled = new Int32Array(count);
  table.forEach((row, source) => {
    const list = row === OUTSIDE ? undefined : sources.get(terms[row]);
    if (list) list[(filled[row]++ * list.length) / terms[row] + place[row]] = source;
  });
  const width = rows.shape[1];
  const sums = [...sources].map(([size, list]) =>
    rows.take(tensor(list)).reshape([size, -1]).sum(0).reshape([-1, width]),
  );
  if (sums.length === 0) return full([count, width], 0);
  const order = place.map((member, row) => (terms[row] > 0 ? (groupOf.get(terms[row])?.first ?? 0) + member : OUTSIDE));
  return selectRows(order, summed).apply(concat(sums)).reshape([count, width]);
}
