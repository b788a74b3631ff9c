import { closeSync, openSync, writeFileSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { TaskOptions } from "@reverie/base";
import { cacheFolder, requireDiskSpace } from "@reverie/base/node";
import {
  type FootageOptions,
  type Frame,
  listFrames,
  type MediaInfo,
  probeMedia,
  readFrames,
  readImage,
} from "@reverie/media";
import { z } from "zod";
import { placePixels, scalesFirst, toBytes } from "../batches/placement.js";
import { digest } from "../catalog.js";
import { CacheError, fileStamp, recall, remember, sizeOf, storeLarge, storeSmall } from "../files.js";
import type { Preprocessing } from "../types.js";
import { CutFinder } from "./cuts.js";
import type { Source } from "./find.js";

/** Part of every cache key. Raise it when decoding changes, so that old entries are passed over. */
const CACHE_VERSION = 1;

const Info = z.object({
  kind: z.enum(["video", "image", "frames"]),
  width: z.int(),
  height: z.int(),
  fps: z.number(),
  duration: z.number(),
  frames: z.int(),
});
const Outcome = z.object({ frames: z.int(), cuts: z.array(z.int()) });
type Outcome = z.output<typeof Outcome>;

export interface Scanned {
  readonly source: Source;
  readonly info: MediaInfo;
  /** The source's frames, or its one file. */
  readonly files: readonly string[];
  /** Changes when any of them does. */
  readonly stamp: string;
}

export interface Decoded extends Outcome {
  readonly file: string;
}

export interface DecodeRequest {
  readonly footage: Preprocessing & Pick<FootageOptions, "start" | "end">;
  /** For a folder of frames: those to take. */
  readonly range?: readonly [number, number];
}

/** Probes and decodes footage once for each source and settings. */
export class FrameCache {
  readonly #folder: string;
  readonly #store: typeof storeBriefly;

  /** With a `scratch` folder, nothing goes to the lasting cache. */
  constructor(
    private readonly signal: TaskOptions["signal"],
    scratch?: string,
  ) {
    this.#folder = scratch ?? cacheFolder();
    this.#store = scratch ? storeBriefly : storeLarge;
  }

  async scan(source: Source): Promise<Scanned> {
    const files = source.kind === "frames" ? await listFrames(source.path) : [source.path];
    const stamp = digest(CACHE_VERSION, files.map(fileStamp));
    const record = this.#path("scans", stamp, ".json");
    const known = recall(record, Info);
    const info = known ?? (await probeMedia(source.path, { signal: this.signal }));
    if (!known) remember(record, info);
    return { source, info, files, stamp };
  }

  find({ stamp }: Scanned, request: DecodeRequest): Decoded | undefined {
    const file = this.#path("frames", digest(stamp, request), ".rgb");
    const outcome = recall(`${file}.json`, Outcome);
    const { width, height } = request.footage.size;
    return outcome && sizeOf(file) === outcome.frames * width * height * 3 ? { ...outcome, file } : undefined;
  }

  async decode(
    scanned: Scanned,
    request: DecodeRequest,
    expected: number,
    onFrames: (count: number) => void,
  ): Promise<Decoded> {
    const known = this.find(scanned, request);
    onFrames(known?.frames ?? 0);
    if (known) return known;
    const file = this.#path("frames", digest(scanned.stamp, request), ".rgb");
    const outcome = await (scanned.source.kind === "image"
      ? storeImage(scanned.source.path, request, file, onFrames)
      : this.#storeFrames(scanned, request, file, expected, onFrames));
    remember(`${file}.json`, outcome);
    return { ...outcome, file };
  }

  async #storeFrames(
    { source, files }: Scanned,
    request: DecodeRequest,
    file: string,
    expected: number,
    onFrames: (count: number) => void,
  ): Promise<Outcome> {
    const input = request.range ? files.slice(...request.range) : source.path;
    const stream = preprocessed(input, request.footage, this.signal);
    const finder = new CutFinder();
    let frames = 0;
    const { width, height } = request.footage.size;
    await this.#store(file, async (temporary) => {
      await requireDiskSpace(file, expected * width * height * 3, "lower --size or --fps").catch((error: Error) => {
        throw new CacheError(error.message);
      });
      // Handing each frame to another thread would cost more than writing it.
      const handle = openSync(temporary, "w");
      try {
        for await (const frame of stream) {
          writeFileSync(handle, frame.data);
          finder.add(frame);
          frames++;
          onFrames(1);
        }
      } finally {
        closeSync(handle);
      }
    });
    return { frames, cuts: finder.cuts() };
  }

  /** Entries are dealt into subfolders, which keeps each quick to list. */
  #path(kind: string, key: string, extension: string): string {
    return join(this.#folder, kind, key.slice(0, 2), key + extension);
  }
}

async function* preprocessed(
  input: string | readonly string[],
  footage: DecodeRequest["footage"],
  signal: TaskOptions["signal"],
): AsyncGenerator<Frame> {
  if (!scalesFirst(footage)) return yield* readFrames(input, { ...footage, signal, exactTimes: false });
  const { start, end, fps, crop, ...fitting } = footage;
  for await (const frame of readFrames(input, { start, end, fps, crop, signal, exactTimes: false })) {
    yield { ...fitting.size, data: toBytes(placePixels(frame, fitting)) };
  }
}

/** A dataset may hold a million images, and setting up a stream for one costs more than decoding it. */
async function storeImage(
  path: string,
  { footage }: DecodeRequest,
  file: string,
  onFrames: (count: number) => void,
): Promise<Outcome> {
  storeSmall(file, toBytes(placePixels(await readImage(path), footage)));
  onFrames(1);
  return { frames: 1, cuts: [] };
}

/** What is deleted in a moment need not reach the disk. */
async function storeBriefly(path: string, write: (path: string) => Promise<void>): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await write(path);
}
