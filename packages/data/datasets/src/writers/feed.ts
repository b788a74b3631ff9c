import { setImmediate } from "node:timers/promises";
import { InputError, type TaskOptions } from "@reverie/base";
import { type Flow, stillFlow } from "@reverie/flow";
import type { Frame } from "@reverie/media";
import { readAnnotations } from "../annotations.js";
import { ClipReader } from "../batches/reader.js";
import { allOf, type Catalog, countFrames, type StoredClip } from "../catalog.js";
import type { Annotations } from "../types.js";

const FRAMES_A_PAUSE = 32;

/** Hands a catalog's contents to a writer, reporting progress and heeding the signal. */
export class Feed {
  readonly #reader: ClipReader;
  readonly #total: number;
  #done = 0;

  constructor(
    readonly catalog: Catalog,
    readonly withFlows: boolean,
    private readonly task: TaskOptions,
  ) {
    this.#reader = new ClipReader(catalog.preprocessing);
    this.#total = countFrames(allOf(catalog.splits));
  }

  async *frames(clip: StoredClip): AsyncGenerator<Frame> {
    for await (const frame of this.#reader.frames(clip)) {
      // HDF5 is read and written without waiting, so Ctrl-C would otherwise never be heard.
      if (this.#done % FRAMES_A_PAUSE === 0) await setImmediate();
      this.task.signal?.throwIfAborted();
      this.task.onProgress?.({ task: "writing", done: ++this.#done, total: this.#total });
      yield frame;
    }
  }

  /** One for each frame, as YODA stores them. The last is the source's if it has one, and otherwise still. */
  async *flows(clip: StoredClip): AsyncGenerator<Flow> {
    const last = clip.frames - 1;
    for (let frame = 0; frame < last; frame++) yield await this.#reader.flow(clip, frame, frame + 1);
    const still = stillFlow(this.catalog.preprocessing.size);
    if (clip.flows?.kind === "world" || clip.step !== 1) return yield still;
    yield await this.#reader.flow(clip, last, last + 1).catch((error: unknown) => {
      if (error instanceof InputError) return still;
      throw error;
    });
  }

  annotations(clip: StoredClip): Promise<Annotations> {
    return readAnnotations(this.#reader, clip);
  }

  close(): Promise<void> {
    return this.#reader.close();
  }
}
