import type { Progress, TaskOptions } from "@reverie/base";
import { messageOf } from "@reverie/base/errors";
import { formatBytes } from "@reverie/base/units";
import { fill, h } from "../dom.js";

export type Task = Required<TaskOptions>;

/** Runs one piece of work at a time, and says in words how it goes. New work cancels the old. */
export class Activity {
  readonly #bar = h("progress", { ariaLabel: "Progress" });
  readonly #label = h("span");
  readonly #error = h("p", { className: "error", role: "alert" });
  readonly #notes = h("ul", "notes");
  readonly element = h(
    "div",
    "activity",
    h("div", { className: "working", role: "status" }, this.#bar, this.#label),
    this.#error,
    this.#notes,
  );
  #running = new AbortController();

  constructor(signal: AbortSignal) {
    signal.addEventListener("abort", () => this.#running.abort());
  }

  async run(label: string, work: (task: Task) => Promise<void>): Promise<void> {
    this.#running.abort();
    this.#running = new AbortController();
    const { signal } = this.#running;
    const notes = new Set<string>();
    const onNote = (note: string): void => fill(this.#notes, ...[...notes.add(note)].map((text) => h("li", {}, text)));
    const onProgress = (progress: Progress): void => void (signal.aborted || this.#show(progress));
    fill(this.#notes);
    fill(this.#error);
    this.element.dataset.state = "busy";
    this.#show({ task: label, done: 0 });
    try {
      await work({ signal, onProgress, onNote });
      if (!signal.aborted) this.element.dataset.state = "idle";
    } catch (error) {
      if (!signal.aborted) this.fail(error);
    }
  }

  fail(error: unknown): void {
    this.element.dataset.state = "failed";
    fill(this.#error, messageOf(error).replaceAll(new URL(".", location.href).href, ""));
  }

  #show({ task, done, total }: Progress): void {
    const text = task === "downloading" ? `downloading the model, ${formatBytes(done)}` : task;
    fill(this.#label, `${text[0].toUpperCase()}${text.slice(1)}…`);
    if (total) Object.assign(this.#bar, { max: total, value: done });
    else this.#bar.removeAttribute("value");
  }
}
