import { bestAssignment } from "@reverie/metrics";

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
  const matched = bestAssignment(counts);
  return {
    accuracy: matched.reduce((sum, column, row) => sum + counts[row][column], 0) / truth.length,
    commonest: Math.max(...counts.map((row) => row.reduce((a, b) => a + b))) / truth.length,
    mapping: new Map(
      rows.flatMap((label, row) => (matched[row] < columns.length ? [[label, columns[matched[row]]]] : [])),
    ),
  };
}
