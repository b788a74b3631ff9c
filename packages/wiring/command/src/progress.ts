import type { Progress } from "@reverie/base";
import { message, printable } from "./text.js";

const BAR_WIDTH = 20;
const REDRAW_SECONDS = 0.1;
const LOG_SECONDS = 5;
const CLEAR_LINE = "\r\u001b[K";

export interface Output {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** A task's first and latest reports, and when a line about it was last shown. Times are in seconds. */
interface Timing {
  readonly startedAt: number;
  readonly startedFrom: number;
  done: number;
  shownAt: number;
  shownDone: number;
}

function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole}s`;
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes}m ${whole % 60}s` : `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
}

function bar(fraction: number): string {
  const filled = Math.round(Math.min(1, Math.max(0, fraction)) * BAR_WIDTH);
  return "█".repeat(filled).padEnd(BAR_WIDTH, "░");
}

/** Shows progress and notes: as a bar redrawn in place on a terminal, and as occasional plain lines in a log. */
export class Reporter {
  readonly #output: Output;
  readonly #now: () => number;
  readonly #redraws: boolean;
  readonly #tasks = new Map<string, Timing>();
  #barIsShown = false;

  constructor(output: Output, now = (): number => performance.now() / 1000) {
    this.#output = output;
    this.#now = now;
    this.#redraws = Boolean(output.isTTY) && process.env.TERM !== "dumb";
  }

  progress(progress: Progress): void {
    const { done, total } = progress;
    const now = this.#now();
    const timing = this.#timing(progress, now);
    const hasFinished = done === total && timing.shownDone !== done;
    // The first estimate comes after a second, so that a log need not wait to learn how long a job is.
    const wait = timing.shownDone === timing.startedFrom && done > timing.startedFrom ? 1 : LOG_SECONDS;
    if (!hasFinished && now - timing.shownAt < (this.#redraws ? REDRAW_SECONDS : wait)) return;
    timing.shownAt = now;
    timing.shownDone = done;

    const line = this.#describe(progress, (now - timing.startedAt) / (done - timing.startedFrom));
    if (this.#redraws) {
      this.#output.write(CLEAR_LINE + line.slice(0, (this.#output.columns || 80) - 1));
      this.#barIsShown = true;
    } else {
      this.#output.write(`${line}\n`);
    }
  }

  say(label: "note" | "error", text: string): void {
    this.clear();
    this.#output.write(`${message(label, text)}\n`);
  }

  /** Takes the bar off the screen. */
  clear(): void {
    if (this.#barIsShown) this.#output.write(CLEAR_LINE);
    this.#barIsShown = false;
  }

  /** Tasks may alternate, as training and validation do. One whose count falls has started again. */
  #timing({ task, done }: Progress, now: number): Timing {
    const known = this.#tasks.get(task);
    const shownAt = known?.shownAt ?? Number.NEGATIVE_INFINITY;
    const fresh = { startedAt: now, startedFrom: done, done, shownAt, shownDone: Number.NaN };
    const timing = known && done >= known.done ? known : fresh;
    timing.done = done;
    this.#tasks.set(task, timing);
    return timing;
  }

  #describe({ task, done, total, secondsLeft, detail }: Progress, secondsEach: number): string {
    const left = secondsLeft ?? ((total ?? Number.NaN) - done) * secondsEach;
    const parts = [
      task,
      this.#redraws && total ? bar(done / total) : undefined,
      total === undefined ? `${Math.floor(done)}` : `${Math.floor(done)}/${Math.floor(total)}`,
      Number.isFinite(left) && left > 0 ? `ETA ${duration(left)}` : undefined,
      detail,
    ];
    return printable(parts.filter(Boolean).join("  "));
  }
}
