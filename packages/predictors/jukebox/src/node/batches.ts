import type { SoundDataset, SoundWindow, Split } from "@reverie/datasets";
import { compile, type Tensor, tensor } from "@reverie/tensor";
import { conditionsOf, type WindowMetadata } from "../conditions.js";
import { LEVELS, type Level, numberOf } from "../config.js";
import type { Jukebox } from "../jukebox.js";
import type { Conditions, Prior } from "../network/prior.js";
import type { Prompt } from "../song.js";
import { labelIds, lyricIds } from "../vocabulary.js";
import { promptOf } from "./names.js";

export type PriorBatch = Conditions & { readonly codes: Tensor };

/** Makes windows of recordings into batches for one prior. They are encoded each time, since any shift gives other codes. */
export class WindowEncoder {
  readonly prior: Prior;
  /** In a window. */
  readonly samples: number;
  readonly #model: Jukebox;
  readonly #number: number;
  readonly #encode = compile((sound: Tensor) => {
    const codesOf = (number: number): Tensor => this.#model.vqvae.network.encode(sound, number).codes;
    return { codes: codesOf(this.#number), ...(this.prior.place.above && { upper: codesOf(this.#number + 1) }) };
  });

  constructor(model: Jukebox, level: Level) {
    this.prior = model.priors[LEVELS.indexOf(level)];
    this.samples = this.prior.config.context * model.vqvae.hop(level);
    this.#model = model;
    this.#number = numberOf(level);
  }

  /** `isHidden` is asked once for each label of each window. */
  async batch(windows: readonly SoundWindow[], isHidden: () => boolean = () => false): Promise<PriorBatch> {
    const sound = new Float32Array(windows.length * this.samples);
    const metadata = windows.map((window, b) => {
      sound.set(window.clip.read(window.start, this.samples), b * this.samples);
      return this.#describe(
        window,
        Object.fromEntries(Object.entries(promptOf(window.clip)).filter(() => !isHidden())),
      );
    });
    const encoded = await this.#encode(tensor(sound, [windows.length, this.samples]));
    return { ...conditionsOf(this.prior, metadata, this.#model.rate), ...encoded };
  }

  /** Up to `limit` windows of a split, one to a batch. */
  async sweep(dataset: SoundDataset, split: Split, limit: number): Promise<PriorBatch[]> {
    const batches: PriorBatch[] = [];
    for (const window of dataset.windows(split, { samples: this.samples, limit }))
      batches.push(await this.batch([window]));
    return batches;
  }

  dispose(): Promise<void> {
    return this.#encode.dispose();
  }

  #describe({ clip, start }: SoundWindow, prompt: Prompt): WindowMetadata {
    const [{ vocabulary }, { labels, lyrics }] = [this.#model, this.prior.config];
    return {
      ...labelIds(vocabulary, labels, prompt, { strict: false }),
      lyrics: lyrics && prompt.lyrics ? lyricIds(vocabulary, lyrics, prompt.lyrics).ids : [],
      total: clip.sourceSamples,
      offset: clip.offset + start,
      window: this.samples,
    };
  }
}
