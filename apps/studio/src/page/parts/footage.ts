import type { Model } from "@reverie/player";
import type { Clip, Entry, Upload } from "../../api.js";
import { button, field, h } from "../dom.js";
import { fetchClip, fetchExportedClip, upload } from "../host.js";
import type { Context } from "../view.js";
import type { Activity, Task } from "./activity.js";

/** Chooses a clip: from a synthetic world, from a file that is dropped on the page, or from an exported page's own. */
export class FootagePicker {
  readonly #context: Context;
  readonly #onChange: () => void;
  readonly #select = h("select", { ariaLabel: "Footage" });
  readonly #start = h("input", { type: "range", min: "0", step: "0.1", value: "0" });
  readonly #startText = h("span", "number");
  readonly #startRow = h("label", { className: "slider", hidden: true }, "Start", this.#start, this.#startText);
  readonly #another: HTMLButtonElement;
  #own?: Upload & { readonly option: HTMLOptionElement };
  #clipNumber = 0;
  readonly #openings = h("option", { value: "openings", hidden: true }, "The model's own frames");
  #prefersOpenings = false;
  readonly element: HTMLElement;

  constructor(context: Context, activity: Activity, onChange: () => void) {
    this.#context = context;
    this.#onChange = onChange;
    const { mode, worlds = [] } = context.catalog;
    this.#another = button("shuffle", "Another clip", () => {
      this.#clipNumber++;
      onChange();
    });
    if (mode === "export") {
      this.element = field("Footage", this.#another);
      return;
    }
    this.#select.append(
      this.#openings,
      ...worlds.map((world) => h("option", { value: `synth:${world}` }, `${world} (synthetic)`)),
    );
    this.#select.onchange = this.#start.onchange = () => this.#changed();
    this.#start.oninput = () => this.#showStart();
    const take = (file?: File): void =>
      void (file && activity.run(`reading ${file.name}`, (task) => this.#take(file, task)));
    const input = h("input", { type: "file", accept: "video/*,image/*,.mkv", hidden: true });
    input.onchange = () => {
      take(input.files?.[0]);
      input.value = "";
    };
    const choose = button("upload", "Choose a video, or drop it here", () => input.click(), "drop");
    this.element = field("Footage", this.#select, this.#startRow, this.#another, choose, input);
    listenForDrops(choose, context.signal, take);
  }

  /** Turns to a bundled model's world, or to another's own frames, unless the user has brought a file. */
  suit({ world }: Entry): void {
    if (this.#own?.option.selected) return;
    if (world) this.#select.value = `synth:${world}`;
    this.#prefersOpenings = !world;
  }

  async read(entry: Entry, model: Model, wanted: { frames: number; fps?: number }, task: Task): Promise<Clip> {
    const { clips } = this.#context.catalog;
    if (clips) return fetchExportedClip(this.#clipNumber % clips, task.signal);
    const { size, fps } = model.info.input;
    this.#openings.hidden = !model.info.openings;
    if (model.info.openings && (this.#prefersOpenings || this.#openings.selected || clips === 0)) {
      [this.#openings.selected, this.#prefersOpenings] = [true, false];
      const { frames } = await model.ask({ task: "reset", seed: this.#clipNumber }, task);
      return { frames, notes: [] };
    }
    if (this.#openings.selected) this.#select.selectedIndex++;
    const at = this.#own?.option.selected ? this.#start.valueAsNumber : this.#clipNumber;
    const clip = await fetchClip(
      { model: entry.id, source: this.#select.value, at, ...size, fps, ...wanted },
      task.signal,
    );
    clip.notes.forEach(task.onNote);
    if (entry.world && this.#select.value !== `synth:${entry.world}`) {
      task.onNote(`${entry.name} has seen only the ${entry.world} world; train a model on footage like this`);
    }
    return clip;
  }

  async #take(file: File, { signal }: Task): Promise<void> {
    const stored = await upload(file, this.#context.catalog, signal);
    this.#own?.option.remove();
    this.#own = { ...stored, option: h("option", { value: stored.source }, file.name) };
    this.#select.prepend(this.#own.option);
    this.#select.value = stored.source;
    Object.assign(this.#start, { max: String(Math.max(0, stored.seconds - 1)), value: "0" });
    this.#changed();
  }

  #changed(): void {
    this.#another.hidden = Boolean(this.#own?.option.selected);
    this.#startRow.hidden = !this.#another.hidden || this.#start.max === "0";
    this.#showStart();
    this.#onChange();
  }

  #showStart(): void {
    this.#startText.textContent = `${this.#start.valueAsNumber.toFixed(1)} s`;
  }
}

/** A file may be dropped anywhere on the page; `target` lights up meanwhile. */
export function listenForDrops(target: HTMLElement, signal: AbortSignal, take: (file?: File) => void): void {
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    const listener = (event: DragEvent): void => {
      event.preventDefault();
      target.classList.toggle("over", type === "dragover");
      if (type === "drop") take(event.dataTransfer?.files[0]);
    };
    addEventListener(type, listener, { signal });
  }
}
