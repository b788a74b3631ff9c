import { existsSync } from "node:fs";
import { join, parse } from "node:path";
import { InputError } from "@reverie/base";
import { type Flow, readFlow, stillFlow } from "@reverie/flow";
import { type Frame, listFrames } from "@reverie/media";
import { Key } from "@reverie/tensor";
import { type GroupStore, type RowStore, type StoredClip, sourceFrame, type WorldStore } from "../catalog.js";
import { readInto } from "../files.js";
import { Hdf5Reader } from "../hdf5.js";
import type { Preprocessing } from "../types.js";
import { flowOfFrame, frameDrawer, renderClip } from "../worlds/render.js";
import type { WorldClip } from "../worlds/types.js";
import { chainFlows, placeFlow } from "./motion.js";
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

  /** `count` frames from `start` on, `stride` apart. */
  async *pixels(clip: StoredClip, start: number, count: number, stride = 1): AsyncGenerator<Pixels> {
    const isDecoded = clip.pixels.kind === "decoded";
    const { width, height } = isDecoded ? this.preprocessing.size : clip.native;
    const bytes = width * height * 3;
    const most = clip.step === 1 && stride === 1 ? Math.ceil(READ_BYTES / bytes) : 1;
    for (let done = 0; done < count; ) {
      const index = sourceFrame(clip, start + done * stride);
      const block = await this.#storedBytes(clip.pixels, index, Math.min(most, count - done), bytes);
      for (let at = 0; at < block.length; at += bytes, done++) {
        const data = block.subarray(at, at + bytes);
        yield isDecoded ? data : placePixels({ width, height, data }, this.preprocessing);
      }
    }
  }

  async *frames(clip: StoredClip, start = 0, count = clip.frames): AsyncGenerator<Frame> {
    for await (const pixels of this.pixels(clip, start, count))
      yield { ...this.preprocessing.size, data: toBytes(pixels) };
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

  /** Frames of `bytes` each from `index` on: `count` of them where they lie together, and otherwise one. */
  async #storedBytes(store: StoredClip["pixels"], index: number, count: number, bytes: number): Promise<Uint8Array> {
    switch (store.kind) {
      case "decoded":
      case "native":
        return readInto(store.file, (store.offset + index) * bytes, new Uint8Array(count * bytes));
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
        const [name, row] = addressOf(store, index);
        const data = file.bytes(name, row, count);
        if (data.length === bytes * (row === undefined ? 1 : count)) return data;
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
