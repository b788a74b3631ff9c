import { join } from "node:path";
import { isRecord, requireFormatVersion } from "@reverie/base";
import { readJson, writeUnsynced } from "@reverie/base/node";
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

/** Written every few seconds, and only to inform whoever watches, so a failure must not end the run. */
export function writeStatus(run: string, status: Status): void {
  const text = `${JSON.stringify({ formatVersion: FORMAT_VERSION, ...status }, undefined, 2)}\n`;
  try {
    writeUnsynced(join(run, STATUS_FILE), text);
  } catch {}
}

/** Undefined if the file is missing or damaged. */
export async function readStatus(run: string): Promise<Status | undefined> {
  const path = join(run, STATUS_FILE);
  const stored = await readJson(path).catch(() => undefined);
  if (isRecord(stored)) requireFormatVersion(path, Number(stored.formatVersion), FORMAT_VERSION);
  return Stored.safeParse(stored).data;
}
