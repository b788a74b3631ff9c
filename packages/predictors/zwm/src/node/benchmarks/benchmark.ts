import { groupBy, type TaskOptions } from "@reverie/base";
import type { Zwm } from "../../zwm.js";

export interface Named {
  readonly id: string;
}

/** The cases of one task on one set of data. A row holds a case's answer beside its truth, so grading needs only rows. */
export interface Benchmark<Case extends Named, Row extends Named> {
  readonly cases: readonly Case[];
  /** Whatever changes the rows, besides the model and the cases. */
  readonly settings: object;
  /** One row for each case, in order. */
  run(model: Zwm, cases: readonly Case[], options: RunOptions): AsyncIterable<Row>;
}

export interface RunOptions extends Pick<TaskOptions, "signal"> {
  /** Where pictures and masks go, if they are kept. */
  readonly out?: string;
}

/** A line of scores for each group, and one for all together. */
export function byGroup<Row extends { readonly group?: string }, Scores extends object>(
  rows: readonly Row[],
  score: (rows: readonly Row[]) => Scores,
): ({ group: string } & Scores)[] {
  const groups = [...groupBy(rows, ({ group = "all" }) => group)].sort(([a], [b]) => a.localeCompare(b));
  if (groups.length > 1) groups.push(["all", [...rows]]);
  return groups.map(([group, members]) => ({ group, ...score(members) }));
}
