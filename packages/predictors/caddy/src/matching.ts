/** For each row of a square table, its column in the one-to-one matching of greatest sum (the Hungarian method). */
function bestMatching(gains: readonly (readonly number[])[]): number[] {
  const size = gains.length;
  // Column `size` is the spare one from which each row's search starts.
  const [rowLevel, columnLevel] = [new Float64Array(size), new Float64Array(size + 1)];
  const rowOf = new Int32Array(size + 1).fill(-1);
  for (let row = 0; row < size; row++) {
    const slack = new Float64Array(size).fill(Number.POSITIVE_INFINITY);
    const [cameFrom, visited] = [new Int32Array(size), new Set<number>()];
    let column = size;
    rowOf[size] = row;
    while (rowOf[column] >= 0) {
      visited.add(column);
      let next = -1;
      for (let other = 0; other < size; other++) {
        if (visited.has(other)) continue;
        const cost = -gains[rowOf[column]][other] - rowLevel[rowOf[column]] - columnLevel[other];
        if (cost < slack[other]) [slack[other], cameFrom[other]] = [cost, column];
        if (next < 0 || slack[other] < slack[next]) next = other;
      }
      const least = slack[next];
      for (let other = 0; other < size; other++) if (!visited.has(other)) slack[other] -= least;
      for (const seen of visited) {
        rowLevel[rowOf[seen]] += least;
        columnLevel[seen] -= least;
      }
      column = next;
    }
    for (; column !== size; column = cameFrom[column]) rowOf[column] = rowOf[cameFrom[column]];
  }
  return gains.map((_, row) => rowOf.indexOf(row));
}

export interface Agreement {
  /** The share of steps on which the two agree, under the best one-to-one mapping. */
  readonly accuracy: number;
  /** The same for always guessing the commonest true action. */
  readonly commonest: number;
  /** From each true action to the inferred one that stands for it, where there is one. */
  readonly mapping: ReadonlyMap<number, number>;
}

/** Compares two labellings of the same steps that need not name their actions alike. */
export function matchActions(truth: readonly number[], inferred: readonly number[]): Agreement {
  const [rows, columns] = [truth, inferred].map((labels) => [...new Set(labels)]);
  const size = Math.max(rows.length, columns.length);
  const counts = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  for (const [i, label] of truth.entries()) counts[rows.indexOf(label)][columns.indexOf(inferred[i])]++;
  const matched = bestMatching(counts);
  return {
    accuracy: matched.reduce((sum, column, row) => sum + counts[row][column], 0) / truth.length,
    commonest: Math.max(...counts.map((row) => row.reduce((a, b) => a + b))) / truth.length,
    mapping: new Map(
      rows.flatMap((label, row) => (matched[row] < columns.length ? [[label, columns[matched[row]]]] : [])),
    ),
  };
}
