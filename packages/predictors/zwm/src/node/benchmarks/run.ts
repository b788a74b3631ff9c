import { createHash } from "node:crypto";
import { currentRanks, fromRank, InputError, parseSettings, type TaskOptions } from "@reverie/base";
import { identityOf } from "@reverie/contracts";
import { variablesOf } from "@reverie/tensor";
import type { z } from "zod";
import type { Zwm } from "../../zwm.js";
import type { Benchmark, Named } from "./benchmark.js";
import { type Header, type Journal, openJournal, readJournals, removeResults, requireSameRun } from "./journal.js";

export interface ShardOptions extends TaskOptions {
  /** A folder for the results. A run that is repeated with the same one goes on where it stopped. */
  readonly out?: string;
  /** Such as "2/8": the second of eight equal parts. */
  readonly shard?: string;
  /** Drop the results that are in `out`. */
  readonly force?: boolean;
}

export interface Run<Row> {
  readonly header: Header;
  /** Those of every shard so far. */
  readonly rows: readonly Row[];
  /** This shard's cases, such as "[0,200)", and its rows. */
  readonly range: string;
  readonly own: readonly Row[];
}

const rangeOf = (start: number, end: number): string => `[${start},${end})`;

function boundsOf(total: number, { shard = "1/1", out }: ShardOptions): [start: number, end: number] {
  const [index, count] = /^\d+\/\d+$/.test(shard) ? shard.split("/").map(Number) : [0, 0];
  if (index < 1 || index > count) throw new InputError(`shard: "${shard}" is no part of a whole; give one such as 2/8`);
  if (count > total) throw new InputError(`shard: there are only ${total} cases; use at most as many shards`);
  if (count > 1 && !out) throw new InputError("shard: shards meet in a folder of results; name one with --out");
  return [Math.floor(((index - 1) * total) / count), Math.floor((index * total) / count)];
}

export function rowsOf<Row extends Named>(journals: readonly Journal[], Schema: z.ZodType<Row>): Map<string, Row> {
  const rows = journals.flatMap(({ path, rows }) =>
    rows.map((row, i) => parseSettings(Schema, row, `${path}:${i + 2}`)),
  );
  return new Map(rows.map((row) => [row.id, row]));
}

/** Answers the cases of a shard that have no row yet. An interrupt ends it early, with the rows so far. */
export async function runBenchmark<Case extends Named, Row extends Named>(
  load: () => Promise<Zwm>,
  { cases, settings, run }: Benchmark<Case, Row>,
  { Row, ...kind }: Pick<Header, "task" | "subset"> & { readonly Row: z.ZodType<Row> },
  options: ShardOptions,
): Promise<Run<Row>> {
  const { out, force, signal, onProgress, onNote } = options;
  const [start, end] = boundsOf(cases.length, options);
  const model = await load();
  const header: Header = {
    ...kind,
    total: cases.length,
    model: out ? await identityOf("zwm", [model.config], variablesOf(model.network).values()) : "",
    cases: createHash("sha256")
      .update(JSON.stringify(cases, (key, value) => (key === "frames" ? value.gap : value)))
      .digest("hex"),
    settings,
  };
  const stored = async (): Promise<Map<string, Row>> => {
    const journals = out ? await readJournals(out) : [];
    requireSameRun(journals, header);
    return rowsOf(journals, Row);
  };
  if (out && force) await fromRank(0, () => removeResults(out));
  const known = await stored();
  const shard = cases.slice(start, end);
  const kept = shard.filter(({ id }) => known.has(id)).length;
  if (kept > 0) onNote?.(`${kept} of these ${shard.length} cases already have results, which are kept`);

  // Ranks divide the shard as shards divide the whole, each with a file of its own.
  const ranks = currentRanks();
  const [from, to] = [ranks.rank, ranks.rank + 1].map((part) => start + Math.floor((part * shard.length) / ranks.size));
  const mine = cases.slice(from, to).flatMap(({ id }) => known.get(id) ?? []);
  const left = cases.slice(from, to).filter(({ id }) => !known.has(id));
  const append = out && left.length > 0 ? await openJournal(out, rangeOf(from, to), header, mine) : undefined;
  const [began, resumed, total] = [performance.now(), mine.length, to - from];
  try {
    for await (const row of run(model, left, { signal, out })) {
      await append?.(row);
      mine.push(row);
      const secondsEach = (performance.now() - began) / 1000 / (mine.length - resumed);
      onProgress?.({ task: kind.task, done: mine.length, total, secondsLeft: secondsEach * (total - mine.length) });
    }
  } catch (error) {
    if (!signal?.aborted) throw error;
    onNote?.(out ? "interrupted; repeat this command to go on" : "interrupted; with --out, a run can be resumed");
  }
  const answered = new Map((await ranks.gather(mine)).flat().map((row) => [row.id, row]));
  if (answered.size === 0) signal?.throwIfAborted();
  const inOrder = (some: readonly Case[], rows: ReadonlyMap<string, Row>): Row[] =>
    some.flatMap(({ id }) => rows.get(id) ?? []);
  return {
    header,
    range: rangeOf(start, end),
    own: inOrder(shard, answered),
    rows: inOrder(cases, out ? await stored() : answered),
  };
}
