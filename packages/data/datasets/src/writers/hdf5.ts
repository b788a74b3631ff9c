import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import type { Flow } from "@reverie/flow";
import type { Frame } from "@reverie/media";
import { labelsText } from "../annotations.js";
import { countFrames, type StoredClip } from "../catalog.js";
import { createHdf5, type Hdf5Array, type Hdf5File, type Hdf5Group } from "../hdf5.js";
import { SPLITS } from "../names.js";
import { PACK_VERSION } from "../sources/packed.js";
import type { Feed } from "./feed.js";

/** The registered number of the LZF filter. */
const LZF = 32000;
/** Each chunk costs HDF5 time, and from one that is too large for its 1 MB cache it reads only the rows asked for. */
const CHUNK_BYTES = 1 << 21;
const CLIPS_A_SHARD = 100_000;

/** VideoGPT's layout (Yan et al., 2021): each split's clips end to end, and where each begins. */
export function writePacked(path: string, feed: Feed): Promise<void> {
  const { splits, preprocessing } = feed.catalog;
  const { width, height } = preprocessing.size;
  return createHdf5(path, async (file) => {
    for (const split of SPLITS) {
      const clips = splits[split];
      if (split === "val" && clips.length === 0) continue;
      const total = countFrames(clips);
      const frames = new RowWriter(file, `${split}_data`, [total, height, width, 3], Uint8Array);
      const flows = feed.withFlows
        ? new RowWriter(file, `${split}_flows`, [total, 2, height, width], Float32Array)
        : undefined;
      const starts: number[] = [];
      for (const clip of clips) {
        starts.push(frames.count);
        for await (const { data } of feed.frames(clip)) frames.add(data);
        if (flows) for await (const { data } of feed.flows(clip)) flows.add(data);
      }
      writeIntegers(file, `${split}_idx`, starts);
      await writeDetails(file, `${split}_`, clips, feed);
    }
    writeHeader(file, feed);
  });
}

/** RIVER's shards (Davtyan et al., 2023), with an array for each frame; with flows, YODA's. */
export async function writeShards(folder: string, feed: Feed): Promise<void> {
  for (const split of SPLITS) {
    const clips = feed.catalog.splits[split];
    await mkdir(join(folder, split), { recursive: true });
    for (let shard = 0; shard * CLIPS_A_SHARD < clips.length; shard++) {
      const path = join(folder, split, `shard_${String(shard + 1).padStart(4, "0")}.hdf5`);
      const held = clips.slice(shard * CLIPS_A_SHARD, (shard + 1) * CLIPS_A_SHARD);
      await createHdf5(path, (file) => writeShard(file, held, feed));
    }
  }
}

async function writeShard(file: Hdf5File, clips: readonly StoredClip[], feed: Feed): Promise<void> {
  const { width, height } = feed.catalog.preprocessing.size;
  const lengths = file.create_group("len");
  // YODA's reader takes a "videos" group to mean that there are flows, and RIVER's does not look for one.
  const [videos, flows] = feed.withFlows ? [file.create_group("videos"), file.create_group("flows")] : [file];
  for (const [number, clip] of clips.entries()) {
    const name = String(number);
    lengths.create_dataset({ name, data: BigInt64Array.of(BigInt(clip.frames)), shape: [] });
    await writeEach(videos.create_group(name), feed.frames(clip), [height, width, 3], 0);
    if (flows) await writeEach(flows.create_group(name), feed.flows(clip), [2, height, width], 1);
  }
  await writeDetails(file, "clip_", clips, feed);
  writeHeader(file, feed);
}

/**
 * h5wasm fails on a chunk that LZF cannot shrink, where h5py would store it raw. LZF adds at most a thirty-second,
 * so each chunk overhangs its array by more than that along `rowAxis`, and the zeros there make up for it.
 */
async function writeEach(
  group: Hdf5Group,
  items: AsyncIterable<Frame | Flow>,
  shape: number[],
  rowAxis: number,
): Promise<void> {
  const chunks = shape.with(rowAxis, Math.ceil(shape[rowAxis] * (17 / 16) + 32 / shape[rowAxis + 1]));
  let index = 0;
  for await (const { data } of items) {
    group.create_dataset({
      name: String(index++),
      // h5wasm writes from the start of an array's buffer, and a frame may be a view of a larger one.
      data: data.slice(),
      shape,
      maxshape: chunks,
      chunks,
      compression: LZF,
      compression_opts: [],
    });
  }
}

function writeHeader(file: Hdf5File, { catalog }: Feed): void {
  if (catalog.classes.length > 0) file.create_dataset({ name: "classes", data: [...catalog.classes] });
  file.create_attribute("fps", catalog.fps, [], "<d");
  file.create_attribute("preprocessing", JSON.stringify(catalog.preprocessing));
  file.create_attribute("reverie_version", PACK_VERSION, [], "<i");
}

async function writeDetails(file: Hdf5File, prefix: string, clips: readonly StoredClip[], feed: Feed): Promise<void> {
  if (clips.length === 0) return;
  file.create_dataset({ name: `${prefix}sources`, data: clips.map((clip) => clip.source) });
  if (feed.catalog.classes.length > 0)
    writeIntegers(
      file,
      `${prefix}labels`,
      clips.map((clip) => clip.label),
    );
  if (!clips.some((clip) => clip.annotations)) return;
  const texts: string[] = [];
  for (const clip of clips) texts.push(labelsText(await feed.annotations(clip)) ?? "{}");
  file.create_dataset({ name: `${prefix}annotations`, data: texts });
}

function writeIntegers(file: Hdf5File, name: string, values: readonly number[]): void {
  file.create_dataset({ name, data: BigInt64Array.from(values, BigInt), shape: [values.length] });
}

/** Fills an array of known shape a chunk of rows at a time. */
class RowWriter {
  count = 0;
  readonly #array: Hdf5Array;
  readonly #block: Uint8Array | Float32Array;
  readonly #total: number;
  #written = 0;

  constructor(file: Hdf5File, name: string, shape: number[], type: Uint8ArrayConstructor | Float32ArrayConstructor) {
    const [total, ...row] = shape;
    const length = row.reduce((product, side) => product * side);
    this.#total = total;
    // The rows are shared out evenly, since a chunk takes its whole size on disk.
    const chunks = Math.ceil((total * length * type.BYTES_PER_ELEMENT) / CHUNK_BYTES);
    const rows = total === 0 ? 1 : Math.ceil(total / chunks);
    this.#block = new type(length * rows);
    // The library makes an array only with all its data at hand, so it begins empty and grows.
    this.#array = file.create_dataset({
      name,
      data: new type(0),
      shape: [0, ...row],
      maxshape: [null, ...row],
      chunks: [rows, ...row],
    });
    this.#array.resize(shape);
  }

  add(row: Uint8Array | Float32Array): void {
    this.#block.set(row, (this.count++ - this.#written) * row.length);
    const filled = (this.count - this.#written) * row.length;
    if (filled < this.#block.length && this.count < this.#total) return;
    this.#array.write_slice([[this.#written, this.count]], this.#block.subarray(0, filled));
    this.#written = this.count;
  }
}
