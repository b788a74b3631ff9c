import { existsSync } from "node:fs";
import { join, parse } from "node:path";
import { InputError } from "@reverie/base";
import { type Flow, readFlow } from "@reverie/flow";
import { type Frame, listFrames } from "@reverie/media";
import { Key } from "@reverie/tensor";
import { type GroupStore, type RowStore, type StoredClip, sourceFrame, type WorldStore } from "../catalog.js";
import { readInto } from "../files.js";
import { Hdf5Reader } from "../hdf5.js";
import type { Preprocessing } from "../types.js";
import { flowOfFrame, frameDrawer, renderClip } from "../worlds/render.js";
import type { WorldClip } from "../worlds/types.js";
import { chainFlows, placeFlow, stillFlow } from "./motion.js";
import { type Pixels, placePixels, toBytes } from "./placement.js";

/** Frames that follow each other in a file are read this much at a time. */
const READ_BYTES = 1 << 18;

/** The flow file that goes with a frame file, if there is one. */
export function flowFileOf(framePath: string): string | undefined {
  const { dir, name } = parse(framePath);
  return [".npy", ".flo"].map((extension) => join(dir, "flows", name + extension)).find(existsSync);
}

/** Reads preprocessed frames and flows from wherever a clip keeps them. */
export class ClipReader {
  readonly #files = new Map<string, Promise<Hdf5Reader>>();
  // Reads come clip by clip, so remembering one of each is enough.
  #rendered?: { readonly store: WorldStore; readonly clip: WorldClip };
  #drawing?: { readonly store: WorldStore; readonly draw: (frame: number) => Uint8Array };
  #listed?: { readonly folder: string; readonly paths: readonly string[] };

  constructor(readonly preprocessing: Preprocessing) {}

  async pixels(clip: StoredClip, frame: number): Promise<Pixels> {
    const data = await this.#storedBytes(clip, sourceFrame(clip, frame));
    return clip.pixels.kind === "decoded" ? data : placePixels({ ...clip.native, data }, this.preprocessing);
  }

  async frame(clip: StoredClip, frame: number): Promise<Frame> {
    return { ...this.preprocessing.size, data: toBytes(await this.pixels(clip, frame)) };
  }

  async *frames(clip: StoredClip): AsyncGenerator<Frame> {
    const { pixels: store, frames } = clip;
    if (store.kind !== "decoded" || clip.step !== 1) {
      for (let frame = 0; frame < frames; frame++) yield await this.frame(clip, frame);
      return;
    }
    const { width, height } = this.preprocessing.size;
    const bytes = width * height * 3;
    for (let frame = 0; frame < frames; ) {
      const count = Math.min(frames - frame, Math.ceil(READ_BYTES / bytes));
      const block = readInto(
        store.file,
        (store.offset + sourceFrame(clip, frame)) * bytes,
        new Uint8Array(count * bytes),
      );
      for (let i = 0; i < count; i++, frame++)
        yield { width, height, data: block.subarray(i * bytes, (i + 1) * bytes) };
    }
  }

  /** The motion from one frame of a clip to a later one. */
  async flow(clip: StoredClip, from: number, to: number): Promise<Flow> {
    const [first, last] = [from, to].map((frame) =>
      clip.flows?.kind === "estimated" ? frame : sourceFrame(clip, frame),
    );
    let motion: Flow | undefined;
    for (let index = first; index < last; index++) {
      const next = await this.#storedFlow(clip, index);
      motion = motion ? chainFlows(motion, next) : next;
    }
    return motion ?? stillFlow(this.preprocessing.size);
  }

  hdf5(path: string): Promise<Hdf5Reader> {
    const file = this.#files.get(path) ?? Hdf5Reader.open(path);
    this.#files.set(path, file);
    return file;
  }

  render(store: WorldStore, flows = false): WorldClip {
    if (this.#rendered?.store !== store || (flows && !this.#rendered.clip.flows)) {
      const { world, words, frames, size } = store;
      this.#rendered = { store, clip: renderClip(world, new Key(words), { frames, size, flows }) };
    }
    return this.#rendered.clip;
  }

  async close(): Promise<void> {
    const files = await Promise.allSettled(this.#files.values());
    this.#files.clear();
    for (const file of files) if (file.status === "fulfilled") file.value.close();
  }

  async #storedBytes({ pixels: store, native }: StoredClip, index: number): Promise<Uint8Array> {
    const { width, height } = store.kind === "decoded" ? this.preprocessing.size : native;
    const bytes = width * height * 3;
    switch (store.kind) {
      case "decoded":
      case "native":
        return readInto(store.file, (store.offset + index) * bytes, new Uint8Array(bytes));
      case "world":
        if (this.#rendered?.store === store)
          return this.#rendered.clip.pixels.slice(index * bytes, (index + 1) * bytes);
        if (this.#drawing?.store !== store) {
          const { world, words, frames, size } = store;
          this.#drawing = { store, draw: frameDrawer(world, new Key(words), { frames, size }) };
        }
        return this.#drawing.draw(index);
      default: {
        const file = await this.hdf5(store.file);
        const data = file.bytes(...addressOf(store, index));
        if (data.length === bytes) return data;
        throw file.fault(`frame ${index} of "${store.name}" differs in size from the others`);
      }
    }
  }

  async #storedFlow(clip: StoredClip, index: number): Promise<Flow> {
    const store = clip.flows;
    const placed = (flow: Flow): Flow => placeFlow(flow, clip.native, this.preprocessing);
    if (!store) throw new InputError(`${clip.source}: has no flows; open the dataset with flows: true`);
    switch (store.kind) {
      case "estimated": {
        const flow = stillFlow(this.preprocessing.size);
        readInto(store.file, (store.offset + index) * flow.data.byteLength, flow.data);
        return flow;
      }
      case "folder":
        return placed(await this.#flowBeside(store.folder, index));
      case "world":
        return placed(flowOfFrame(this.render(store, true), index));
      default: {
        const file = await this.hdf5(store.file);
        const [name, row] = addressOf(store, index);
        const [axes, height, width] = file.shape(name).slice(-3);
        if (axes !== 2) throw file.fault(`"${name}" is not of shape [2, H, W]`);
        return placed({ width, height, data: file.floats(name, row) });
      }
    }
  }

  async #flowBeside(folder: string, index: number): Promise<Flow> {
    const listed = this.#listed?.folder === folder ? this.#listed : { folder, paths: await listFrames(folder) };
    this.#listed = listed;
    const file = flowFileOf(listed.paths[index]);
    if (file) return readFlow(file);
    throw new InputError(`${listed.paths[index]}: its flow has gone from the flows folder; put it back`);
  }
}

function addressOf(store: RowStore | GroupStore, index: number): [name: string, row?: number] {
  return store.kind === "rows" ? [store.name, store.offset + index] : [`${store.name}/${index}`];
}
