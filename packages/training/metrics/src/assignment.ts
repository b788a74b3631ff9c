/** For each row of a square matrix, its column in the one-to-one assignment of greatest total (Kuhn, 1955). */
export function bestAssignment(gains: readonly (readonly number[])[]): number[] {
  const size = gains.length;
  // Column `size` is where each row's search starts.
  const [rowPrice, columnPrice] = [new Float64Array(size), new Float64Array(size + 1)];
  const owner = new Int32Array(size + 1).fill(-1);
  for (let row = 0; row < size; row++) {
    const [slack, previous] = [new Float64Array(size).fill(Number.POSITIVE_INFINITY), new Int32Array(size)];
    const reached = new Set<number>();
    let column = size;
    owner[size] = row;
    while (owner[column] >= 0) {
      reached.add(column);
      let next = -1;
      for (let other = 0; other < size; other++) {
        if (reached.has(other)) continue;
        const cost = -gains[owner[column]][other] - rowPrice[owner[column]] - columnPrice[other];
        if (cost < slack[other]) [slack[other], previous[other]] = [cost, column];
        if (next < 0 || slack[other] < slack[next]) next = other;
      }
      const step = slack[next];
      for (const taken of reached) {
        rowPrice[owner[taken]] += step;
        columnPrice[taken] -= step;
      }
      for (let other = 0; other < size; other++) if (!reached.has(other)) slack[other] -= step;
      column = next;
    }
    for (; column !== size; column = previous[column]) owner[column] = owner[previous[column]];
  }
  return gains.map((_, row) => owner.indexOf(row));
}
