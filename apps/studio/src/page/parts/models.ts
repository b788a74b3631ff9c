import { formatBytes } from "@reverie/base/units";
import type { Model } from "@reverie/player";
import type { Entry } from "../../api.js";
import { facts, field, fill, h } from "../dom.js";
import { openEntry } from "../host.js";
import type { Context } from "../view.js";
import type { Task } from "./activity.js";

const KIND_NAMES: Readonly<Record<string, string>> = {
  videogpt: "VideoGPT",
  vqvae: "VQ-VAE",
  music: "Music VQ-VAE",
  emu3: "Emu3",
  emu3vq: "Emu3's tokenizer",
  text2video: "Text to video",
};

export const kindName = ({ kind = "" }: Entry): string => KIND_NAMES[kind] ?? kind.toUpperCase();
export const entryName = ({ name, world }: Entry): string => (world ? `${name} (bundled)` : name);

/** The models that a view has open. They are freed when it is left. */
export class Shelf {
  readonly #open = new Map<string, { readonly version: string; readonly model: Model }>();

  constructor(signal: AbortSignal) {
    signal.addEventListener("abort", () => this.keepOnly([]));
  }

  /** Opens a model again once its run has saved newer weights. */
  async get(entry: Entry, task: Task): Promise<Model> {
    const known = this.#open.get(entry.id);
    if (known?.version === entry.version) return known.model;
    task.onProgress({ task: `loading ${entry.name}`, done: 0 });
    const model = await openEntry(entry, task);
    if (task.signal.aborted) void model.close();
    task.signal.throwIfAborted();
    void known?.model.close();
    this.#open.set(entry.id, { version: entry.version, model });
    return model;
  }

  keepOnly(entries: readonly Entry[]): void {
    for (const [id, { model }] of this.#open) {
      if (entries.some((entry) => entry.id === id)) continue;
      this.#open.delete(id);
      void model.close();
    }
  }
}

/** Chooses one of a view's models, and describes it. */
export class ModelPicker {
  readonly #context: Context;
  readonly #shelf: Shelf;
  readonly #select = h("select", { ariaLabel: "Model" });
  readonly #about = h("div");
  readonly element = field("Model", this.#select, this.#about);
  #chosen: Entry;

  constructor(context: Context, onChange: () => void) {
    this.#context = context;
    this.#shelf = new Shelf(context.signal);
    [this.#chosen] = context.entries;
    this.#select.hidden = context.catalog.mode !== "studio";
    this.#select.onchange = () => {
      this.#chosen = context.entries.find(({ id }) => id === this.#select.value) ?? this.#chosen;
      fill(this.#about);
      onChange();
    };
    this.#list();
    context.onChange(() => this.#list());
  }

  /** As it is now, or as it last was if its folder is gone. */
  get entry(): Entry {
    return this.#context.entries.find(({ id }) => id === this.#chosen.id) ?? this.#chosen;
  }

  async open(task: Task): Promise<Model> {
    const { entry } = this;
    this.#shelf.keepOnly([entry]);
    const model = await this.#shelf.get(entry, task);
    const { input, step, device, rate, bitRate = 0 } = model.info;
    const about = {
      Kind: `${kindName(entry)}, ${formatBytes(entry.bytes)}`,
      Frames: !rate && `${input.size.width} × ${input.size.height}`,
      Sound: !!rate && `${rate / 1000} kHz in ${(bitRate / 1000).toFixed(1)} kbit/s`,
      Trained: !!step && `${step.toLocaleString("en")} steps`,
      "Runs on": device,
    };
    fill(this.#about, facts(about));
    return model;
  }

  #list(): void {
    const { entries } = this.#context;
    // Replacing the options would close the list under the user's hand.
    if ([...this.#select.options].map(({ value }) => value).join() === entries.map(({ id }) => id).join()) return;
    fill(this.#select, ...entries.map((entry) => h("option", { value: entry.id }, entryName(entry))));
    this.#select.value = this.#chosen.id;
  }
}
