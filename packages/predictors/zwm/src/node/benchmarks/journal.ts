// A run's rows on disk: a file for each shard, with a header and then a line for each case as it is answered.

import { appendFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { InputError, parseSettings, requireFormatVersion } from "@reverie/base";
import { fileError, namesIn, readText, writeContents } from "@reverie/base/node";
import { z } from "zod";
import { TASKS } from "../../options.js";

const VERSION = 1;
const JOURNAL = /^rows_\[\d+,\d+\)\.jsonl$/;
const RESULT = /^(rows|\w+_results\w*)_\[\d+,\d+\)\.jsonl?$/;

const Header = z.object({
  formatVersion: z.int(),
  task: z.enum(TASKS).exclude(["factual"]),
  /** Cases in all shards together. */
  total: z.int(),
  /** Whether those are only some of the benchmark's. */
  subset: z.boolean(),
  /** Hashes of the weights and of the cases. */
  model: z.string(),
  cases: z.string(),
  settings: z.unknown(),
});
export type Header = Omit<z.output<typeof Header>, "formatVersion">;

export interface Journal {
  readonly path: string;
  readonly header: Header;
  readonly rows: readonly unknown[];
}

export const resultsFolder = (out: string): string => join(out, "results");

async function readJournal(path: string): Promise<Journal> {
  // What follows the last line break was cut short by a kill.
  const lines = (await readText(path)).split("\n").slice(0, -1);
  const [first, ...rows] = lines.map((line, i): unknown => {
    try {
      return JSON.parse(line);
    } catch (cause) {
      throw new InputError(`${path}: line ${i + 1} is damaged; delete that line, and its case is run again`, { cause });
    }
  });
  requireFormatVersion(
    path,
    parseSettings(Header.pick({ formatVersion: true }), first ?? {}, path).formatVersion,
    VERSION,
  );
  const { formatVersion, ...header } = parseSettings(Header, first ?? {}, path);
  return { path, header, rows };
}

export async function readJournals(out: string): Promise<Journal[]> {
  const names = (await namesIn(resultsFolder(out))).filter((name) => JOURNAL.test(name)).sort();
  return Promise.all(names.map((name) => readJournal(join(resultsFolder(out), name))));
}

export function requireSameRun(journals: readonly Journal[], header: Header): void {
  for (const { path, header: stored } of journals) {
    const names = ["task", "model", "cases", "settings"] as const;
    const changed = names.find((name) => JSON.stringify(stored[name]) !== JSON.stringify(header[name]));
    if (!changed) continue;
    throw new InputError(
      `${path}: is from a run that differs in its ${changed}; choose another --out, or replace it with --force`,
    );
  }
}

export async function removeResults(out: string): Promise<void> {
  for (const name of await namesIn(resultsFolder(out))) if (RESULT.test(name)) await rm(join(resultsFolder(out), name));
}

/** Starts a shard's file with the rows that it has so far, and gives the way to add one. */
export async function openJournal(
  out: string,
  range: string,
  header: Header,
  rows: readonly object[],
): Promise<(row: object) => Promise<void>> {
  const path = join(resultsFolder(out), `rows_${range}.jsonl`);
  const line = (value: object): string => `${JSON.stringify(value)}\n`;
  await writeContents(path, [{ formatVersion: VERSION, ...header }, ...rows].map(line).join(""));
  return (row) =>
    appendFile(path, line(row)).catch((error: unknown) => {
      throw fileError(path, error);
    });
}
