import { type FileHandle, open } from "node:fs/promises";
import { basename, join } from "node:path";
import { errorCode, fileError } from "@reverie/base/node";
import { Curves } from "../report/curves.js";
import type { Plot } from "../report/plot.js";
import { METRICS_FILE, PREVIEW_FOLDER } from "./files.js";
import { isLocked } from "./lock.js";
import { replayLine } from "./log.js";
import { readStatus } from "./status.js";

export interface RunProgress {
  readonly title?: string;
  /** "in progress", "stopped" for a run that was killed, "failed", or a `TrainStatus`. */
  readonly status: string;
  readonly step: number;
  readonly seconds: number;
  /** Only while it is in progress. */
  readonly secondsLeft?: number;
  /** The validation metric that picks the best weights. */
  readonly metric?: string;
  /** The newest pictures, each with its path inside the run folder. */
  readonly previews: readonly { readonly title: string; readonly step: number; readonly path: string }[];
  readonly notes: readonly string[];
  /** One for each metric, as in the report. */
  readonly plots: readonly Plot[];
}

/** Follows a run folder from outside, while another process trains into it or after that. */
export class RunWatcher {
  readonly #folder: string;
  #curves = new Curves();
  #newest = { step: 0, seconds: 0 };
  /** The bytes of metrics.jsonl that the curves hold, and the last line among them. */
  #seen = { bytes: 0, line: "" };
  #turn: Promise<unknown> = Promise.resolve();

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Reads only the metrics that were added since the last call. */
  async read(): Promise<RunProgress> {
    const caughtUp = this.#turn.then(() => this.#catchUp());
    this.#turn = caughtUp.catch(() => undefined);
    await caughtUp;
    const [isLive, stored] = [isLocked(this.#folder), await readStatus(this.#folder)];
    const ended = !stored || stored.status === "in progress" ? "stopped" : stored.status;
    const { step, seconds } = stored && stored.step >= this.#newest.step ? stored : this.#newest;
    return {
      title: stored?.title,
      status: isLive ? "in progress" : ended,
      step,
      seconds,
      secondsLeft: isLive && stored?.secondsLeft ? stored.secondsLeft : undefined,
      metric: stored?.metric,
      previews: (stored?.previews ?? []).map(({ title, step, file }) => ({
        title,
        step,
        path: `${PREVIEW_FOLDER}/${basename(file)}`,
      })),
      notes: stored?.notes ?? [],
      plots: this.#curves.plots(step, stored?.baselines),
    };
  }

  async #catchUp(): Promise<void> {
    const path = join(this.#folder, METRICS_FILE);
    const file = await open(path).catch((error: unknown) => {
      if (errorCode(error) !== "ENOENT") throw fileError(path, error);
    });
    try {
      if (!file || !(await this.#isUnchanged(file))) this.#forget();
      const { size = 0 } = (await file?.stat()) ?? {};
      for await (const line of file?.readLines({ start: this.#seen.bytes, autoClose: false }) ?? []) {
        const bytes = this.#seen.bytes + Buffer.byteLength(line) + 1;
        // The last line may be half written.
        if (bytes > size) break;
        const { step, seconds } = replayLine(this.#curves, line) ?? this.#newest;
        [this.#seen, this.#newest] = [
          { bytes, line: `${line}\n` },
          { step, seconds },
        ];
      }
    } finally {
      await file?.close();
    }
  }

  /** A resume cuts the file back, and a new run replaces it. */
  async #isUnchanged(file: FileHandle): Promise<boolean> {
    const expected = Buffer.from(this.#seen.line);
    const { buffer } = await file.read(Buffer.alloc(expected.length), { position: this.#seen.bytes - expected.length });
    return buffer.equals(expected);
  }

  #forget(): void {
    this.#curves = new Curves();
    this.#newest = { step: 0, seconds: 0 };
    this.#seen = { bytes: 0, line: "" };
  }
}
