import { currentRanks, InputError } from "@reverie/base";
import type { Frame } from "@reverie/media";
import type { Key } from "@reverie/tensor";
import { readAnnotations } from "./annotations.js";
import { assemble, type Order, type Sample, toBatch } from "./batches/assemble.js";
import { PrefetchingLoader } from "./batches/loader.js";
import { drawBatch, inBatches } from "./batches/orders.js";
import { ClipReader } from "./batches/reader.js";
import { spanOf, WindowIndex, type WindowShape } from "./batches/windows.js";
import { allOf, type Catalog, digest, longestOf, type StoredClip } from "./catalog.js";
import { requireWhole } from "./checks.js";
import { WORLD_LAYOUT } from "./sources/stored.js";
import type {
  Annotations,
  Augmentation,
  Batch,
  Clip,
  Dataset,
  Loader,
  LoaderOptions,
  Preprocessing,
  SkippedFile,
  Split,
  SweepOptions,
  Window,
  WindowOptions,
} from "./types.js";

export class CatalogDataset implements Dataset {
  readonly path: string;
  readonly layout: string;
  readonly width: number;
  readonly height: number;
  readonly fps: number;
  readonly classes: readonly string[];
  readonly hasFlows: boolean;
  readonly endless: boolean;
  readonly preprocessing: Preprocessing;
  readonly fingerprint: string;
  readonly skipped: readonly SkippedFile[];
  readonly #reader: ClipReader;
  readonly #loaders: Loader[] = [];
  readonly #own: ReadonlyMap<Clip, StoredClip>;

  constructor(
    readonly catalog: Catalog,
    private readonly window: number,
  ) {
    const clips = allOf(catalog.splits);
    this.path = catalog.path;
    this.layout = catalog.layout;
    this.width = catalog.preprocessing.size.width;
    this.height = catalog.preprocessing.size.height;
    this.fps = catalog.fps;
    this.classes = catalog.classes;
    this.hasFlows = clips.every((clip) => clip.flows);
    this.endless = catalog.layout === WORLD_LAYOUT;
    this.preprocessing = catalog.preprocessing;
    this.fingerprint = digest(catalog.identity, catalog.preprocessing);
    this.skipped = catalog.skipped;
    this.#reader = new ClipReader(catalog.preprocessing);
    this.#own = new Map(clips.map((clip) => [clip, clip]));
  }

  clips(split: Split): readonly StoredClip[] {
    const { train, val, test } = this.catalog.splits;
    if (split !== "val") return this.catalog.splits[split];
    return [val, test].find((clips) => clips.length > 0) ?? train;
  }

  loader(options: LoaderOptions): Loader {
    const { key, batchSize, split = "train", augment = {}, stride = currentRanks().size } = options;
    requireWhole({ batchSize, stride }, 1);
    const shape = this.shapeOf(options);
    const { leastSkip = shape.skip } = options;
    requireWhole({ leastSkip, "skip − leastSkip": shape.skip - leastSkip }, 0);
    const index = this.index(split, shape);
    const [skipKey, augmentKey, skips] = [key.fold("skip"), key.fold("augment"), shape.skip - leastSkip + 1];
    const drawSkip = (sample: number): number =>
      leastSkip + (skips > 1 ? skipKey.fold(sample).random().integer(skips) : 0);
    const orderOf = (n: number): Order => {
      const samples = drawBatch(key, n, batchSize, index.count).map((number, i) => ({
        ...index.at(number),
        skip: drawSkip(n * batchSize + i),
        ...drawAugmentation(augment, augmentKey.fold(n * batchSize + i)),
      }));
      return { ...shape, samples };
    };
    const loader = new PrefetchingLoader(this.preprocessing, orderOf, stride);
    this.#loaders.push(loader);
    return loader;
  }

  async *windows(split: Split, options: SweepOptions): AsyncGenerator<Batch> {
    const shape = this.shapeOf(options);
    const { batchSize, hop = spanOf(shape), limit } = options;
    requireWhole({ batchSize, hop, limit }, 1);
    const index = this.index(split, shape, hop);
    const count = Math.min(index.count, limit ?? index.count);
    for (const numbers of inBatches(count, batchSize)) {
      const windows = numbers.map((i) => index.at(Math.floor(((i + 0.5) * index.count) / count)));
      yield await this.read(windows, options);
    }
  }

  async read(windows: readonly Window[], options: WindowOptions = {}): Promise<Batch> {
    const shape = this.shapeOf(options);
    const samples = windows.map(({ clip, start }) => {
      requireWhole({ start }, 0);
      const end = start + spanOf(shape);
      if (end <= clip.frames) return { clip: this.#stored(clip), start };
      throw new InputError(`${clip.source}: the window ends at frame ${end} of ${clip.frames}; start it earlier`);
    });
    const order = { ...shape, samples };
    return toBatch(await assemble(this.#reader, order), order, this);
  }

  frames(clip: Clip): AsyncIterable<Frame> {
    return this.#reader.frames(this.#stored(clip));
  }

  annotations(clip: Clip): Promise<Annotations> {
    return readAnnotations(this.#reader, this.#stored(clip));
  }

  async dispose(): Promise<void> {
    await Promise.all(this.#loaders.splice(0).map((loader) => loader.dispose()));
    await this.#reader.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  shapeOf({ skip = 0, frames, flows = false }: WindowOptions): Omit<Order, "samples"> {
    requireWhole({ skip }, 0);
    const length = frames ?? Math.floor((this.window - 1) / (skip + 1)) + 1;
    requireWhole({ frames: length }, flows ? 2 : 1);
    if (flows && !this.hasFlows) {
      throw new InputError(`${this.path}: has no flows; open it with flows: true, or pack it with --flows`);
    }
    return { frames: length, skip, flows };
  }

  /** The windows of a split, of which there is at least one. */
  index(split: Split, shape: WindowShape, hop = 1): WindowIndex<StoredClip> {
    const clips = this.clips(split);
    const index = new WindowIndex(clips, spanOf(shape), hop);
    if (index.count > 0) return index;
    const longest = longestOf(clips);
    const found = longest > 0 ? `its longest has ${longest}` : "it is empty";
    throw new InputError(
      `${this.path}: the ${split} split needs a clip of ${spanOf(shape)} frames, but ${found}; ` +
        "add footage, shorten the window or choose another split",
    );
  }

  #stored(clip: Clip): StoredClip {
    const stored = this.#own.get(clip);
    if (!stored) throw new InputError(`${clip.source}: not a clip of ${this.path}; take clips from dataset.clips()`);
    return stored;
  }
}

function drawAugmentation({ flip, reverse, colour }: Augmentation, key: Key): Omit<Sample, "clip" | "start"> {
  const [mirror, direction, ...jitter] = key.random().fill(new Float32Array(6));
  return { flip: flip && mirror < 0.5, reverse: reverse && direction < 0.5, colour: colour ? jitter : undefined };
}
