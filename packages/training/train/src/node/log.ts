import { existsSync } from "node:fs";
import { appendFile, open, truncate } from "node:fs/promises";
import { join } from "node:path";
import { fileError } from "@reverie/base/node";
import { z } from "zod";
import type { Metrics } from "../recipe.js";
import { Curves } from "../report/curves.js";
import { EventFile } from "./events.js";
import { EVENTS_FOLDER, METRICS_FILE } from "./files.js";

const FLUSH_MS = 1000;

const Row = z
  .object({ step: z.int(), seconds: z.number(), skipped: z.boolean().optional() })
  .catchall(z.number().nullable());

function parseRow(line: string): z.output<typeof Row> | undefined {
  try {
    return Row.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}

/** Adds a line of metrics.jsonl to the curves, unless it is damaged or later than `lastStep`. Gives its row if so. */
export function replayLine(curves: Curves, line: string, lastStep = Infinity): z.output<typeof Row> | undefined {
  const row = parseRow(line);
  if (!row || row.step > lastStep) return undefined;
  const { step, seconds: _, skipped, ...values } = row;
  const metrics = Object.entries(values).map(([name, value]) => [name, value ?? Number.NaN]);
  if (!skipped) curves.add(step, Object.fromEntries(metrics));
  return row;
}

/** metrics.jsonl, the curves that it makes, and the same for TensorBoard. */
export class MetricsLog {
  readonly curves = new Curves();
  readonly events: EventFile;
  readonly #path: string;
  #pending = "";
  #flushedAt = 0;
  /** The bytes of whole rows in the file, and whether a failed write may have left part of another after them. */
  #written = { bytes: 0, isTorn: false };

  constructor(run: string) {
    this.#path = join(run, METRICS_FILE);
    this.events = new EventFile(join(run, EVENTS_FOLDER));
  }

  /** Reads the rows up to `lastStep` and cuts off the rest, which may end in half a line. */
  async rewind(lastStep: number): Promise<void> {
    this.events.firstStep = lastStep + 1;
    await this.flush();
    const file = await open(this.#path);
    const { size } = await file.stat();
    let kept = 0;
    for await (const line of file.readLines()) {
      const end = kept + Buffer.byteLength(line) + 1;
      if (end > size || !replayLine(this.curves, line, lastStep)) break;
      kept = end;
    }
    await file.close();
    this.#written = { bytes: kept, isTorn: true };
    await this.flush();
  }

  async add(step: number, seconds: number, metrics: Metrics, skipped = false): Promise<void> {
    // Seven digits are all that float32 has.
    const short = Object.entries(metrics).map(([name, value]) => [name, Number(value.toPrecision(7))]);
    const row = {
      step,
      seconds: Number(seconds.toFixed(2)),
      ...Object.fromEntries(short),
      ...(skipped && { skipped }),
    };
    this.#pending += `${JSON.stringify(row)}\n`;
    if (!skipped) {
      this.curves.add(step, metrics);
      this.events.scalars(step, metrics);
    }
    if (Date.now() - this.#flushedAt > FLUSH_MS) await this.flush();
  }

  async flush(): Promise<void> {
    const { bytes, isTorn } = this.#written;
    try {
      if (isTorn) await truncate(this.#path, bytes);
      await appendFile(this.#path, this.#pending);
    } catch (error) {
      this.#written = { bytes, isTorn: existsSync(this.#path) };
      throw fileError(this.#path, error);
    }
    this.#written = { bytes: bytes + Buffer.byteLength(this.#pending), isTorn: false };
    this.#pending = "";
    await this.events.flush();
    this.#flushedAt = Date.now();
  }
}
