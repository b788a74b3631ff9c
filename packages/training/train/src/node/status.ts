import { readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { STATUS_FILE } from "./files.js";
import { RunState } from "./state.js";

const FORMAT_VERSION = 1;

/** What someone who watches a run cannot learn from its metrics. */
const Status = RunState.pick({ step: true, seconds: true, previews: true, notes: true }).extend({
  title: z.string(),
  status: z.string(),
  secondsLeft: z.number(),
  /** The validation metric that picks the best weights. */
  metric: z.string().optional(),
  baselines: z.record(z.string(), z.record(z.string(), z.number().catch(Number.NaN))).optional(),
});
export type Status = z.output<typeof Status>;

const Stored = Status.extend({ formatVersion: z.literal(FORMAT_VERSION) });

/** Renamed into place but not synced, since it is written every few seconds and nothing resumes from it. */
export async function writeStatus(run: string, status: Status): Promise<void> {
  const temporary = join(run, `.partial-${process.pid}-0-${STATUS_FILE}`);
  await writeFile(temporary, `${JSON.stringify({ formatVersion: FORMAT_VERSION, ...status }, undefined, 2)}\n`);
  await rename(temporary, join(run, STATUS_FILE));
}

/** Undefined if the file is missing, damaged or of another version. */
export async function readStatus(run: string): Promise<Status | undefined> {
  try {
    return Stored.parse(JSON.parse(await readFile(join(run, STATUS_FILE), "utf8")));
  } catch {
    return undefined;
  }
}
