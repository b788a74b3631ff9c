import type { TaskOptions } from "@reverie/base";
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

export function groupBy<T>(items: readonly T[], nameOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const members = groups.get(nameOf(item)) ?? [];
    groups.set(nameOf(item), members);
    members.push(item);
  }
  return groups;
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

/** At most `limit` items, spread evenly. */
export function subset<T>(items: readonly T[], limit = items.length): T[] {
  const count = Math.min(limit, items.length);
  return Array.from({ length: count }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / count)]);
}
