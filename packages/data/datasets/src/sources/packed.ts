import { stat } from "node:fs/promises";
import { basename, extname, join } from "node:path";
import { requireFormatVersion } from "@reverie/base";
import { requireSize } from "@reverie/media";
import { z } from "zod";
import { allOf, type Catalog, mapSplits, type Splits, type StoredClip } from "../catalog.js";
import { blame } from "../files.js";
import { type Hdf5Reader, readHdf5 } from "../hdf5.js";
import type { Split } from "../types.js";
import { listFolder, splitNamed } from "./find.js";
import type { Settings } from "./settings.js";
import { splitBySource } from "./splits.js";
import { type Stored, storedClips } from "./stored.js";

export const PACK_VERSION = 1;

export function isHdf5(path: string): boolean {
  return [".h5", ".hdf5", ".hdf"].includes(extname(path).toLowerCase());
}

/** The catalog of an HDF5 file or a folder of shards, or undefined if the path is neither. */
export async function hdf5Catalog(path: string, settings: Settings): Promise<Catalog | undefined> {
  if (!(await holdsHdf5(path))) return undefined;
  const shards = await listShards(path);
  return storedClips(path, await (shards ? readShards(shards) : readFile(path)), settings);
}

export async function holdsHdf5(path: string): Promise<boolean> {
  const shards = await listShards(path);
  return shards ? allOf(shards).length > 0 : isHdf5(path);
}

async function readFile(path: string): Promise<Stored> {
  const packed = await readHdf5(path, (file) => (file.has("len") ? undefined : readPacked(file)));
  return packed ?? readShards({ train: [path], val: [], test: [] });
}

/** What our files say of themselves; those of the originals say nothing. */
function readHeader(file: Hdf5Reader): Pick<Stored, "fps" | "classes"> & { readonly ours: boolean } {
  const version = z.number().optional().catch(undefined).parse(file.attribute("reverie_version"));
  if (version !== undefined) requireFormatVersion(file.path, version, PACK_VERSION);
  const fps = z.number().positive().optional().catch(undefined).parse(file.attribute("fps"));
  return { ours: version !== undefined, fps, classes: file.has("classes") ? file.texts("classes") : [] };
}

/** Each clip's source, label and annotations, from the arrays that we add under `prefix`. */
function readDetails(
  file: Hdf5Reader,
  prefix: string,
  count: number,
): (row: number) => Pick<StoredClip, "source" | "label" | "annotations"> {
  const column = <T>(name: string, read: (name: string) => T[]): T[] => {
    const values = file.has(prefix + name) ? read(prefix + name) : undefined;
    if (values && values.length !== count) throw file.fault(`"${prefix + name}" does not have one entry for each clip`);
    return values ?? [];
  };
  const sources = column("sources", (name) => file.texts(name));
  const labels = column("labels", (name) => file.integers(name));
  const classes = file.has("classes") ? file.shape("classes")[0] : 0;
  if (classes > 0 && labels.some((label) => label < 0 || label >= classes)) {
    throw file.fault(`"${prefix}labels" does not count its ${classes} classes from 0`);
  }
  const name = `${prefix}annotations`;
  const annotated = file.has(name);
  return (row) => ({
    source: sources[row] ?? `${file.path}/${prefix}${row}`,
    label: labels[row] ?? 0,
    annotations: annotated ? { kind: "text", file: file.path, name, row } : undefined,
  });
}

function readPacked(file: Hdf5Reader): Stored {
  const { ours, ...header } = readHeader(file);
  if (!file.has("train_data") && !file.has("test_data")) throw file.fault('it has neither "train_data" nor "len"');
  const splits = mapSplits((split) => (file.has(`${split}_data`) ? readPackedSplit(file, split) : []));
  const layout = ours ? "packed dataset" : "VideoGPT HDF5";
  return { layout, ...header, splits, files: [file.path], defaults: ours ? {} : { filter: "bilinear-aliased" } };
}

function readPackedSplit(file: Hdf5Reader, split: Split): StoredClip[] {
  const [name, flows] = [`${split}_data`, `${split}_flows`];
  const [total, height, width, channels, ...more] = file.shape(name);
  if (channels !== 3 || more.length > 0) throw file.fault(`"${name}" is not of shape [frames, H, W, 3]`);
  if (total === 0) return [];
  requireSize(file.path, { width, height });
  // Reading a frame shows now, not in mid-training, whether the type and the compression are ones we know.
  file.bytes(name, total - 1);
  const starts = file.integers(`${split}_idx`);
  const details = readDetails(file, `${split}_`, starts.length);
  const hasFlows = file.has(flows);
  if (hasFlows && file.shape(flows)[0] !== total) throw file.fault(`"${flows}" does not have one entry for each frame`);
  const native = { width, height };
  return starts.map((offset, row) => {
    const frames = (starts[row + 1] ?? total) - offset;
    if (offset < 0 || frames < 0) throw file.fault(`"${split}_idx" does not rise within the ${total} frames`);
    const pixels = { kind: "rows", file: file.path, name, offset } as const;
    return {
      ...details(row),
      frames,
      native,
      first: 0,
      step: 1,
      pixels,
      flows: hasFlows ? { ...pixels, name: flows } : undefined,
    };
  });
}

/** The shards in a folder, or undefined for a file. */
async function listShards(root: string): Promise<Splits<string> | undefined> {
  if (!(await stat(root).catch(blame(root))).isDirectory()) return undefined;
  const shards = mapSplits((): string[] => []);
  const names = await listFolder(root);
  for (const name of names) {
    const [folder, split] = [join(root, name), splitNamed(name)];
    if (!split || !(await stat(folder).catch(blame(folder))).isDirectory()) continue;
    shards[split].push(...(await listFolder(folder)).filter(isHdf5).map((shard) => join(folder, shard)));
  }
  if (allOf(shards).length === 0) shards.train.push(...names.filter(isShardName).map((name) => join(root, name)));
  return shards;
}

function isShardName(name: string): boolean {
  return isHdf5(name) && name.startsWith("shard_");
}

async function readShards(shards: Splits<string>): Promise<Stored> {
  const files = allOf(shards);
  const clips = new Map<string, StoredClip[]>();
  for (const path of files) clips.set(path, await readHdf5(path, readShard));
  let splits: Splits = mapSplits((split) => shards[split].flatMap((path) => clips.get(path) ?? []));
  if (shards.train.length === files.length) {
    const held = splitBySource(
      splits.train.map((clip) => ({ clip, name: basename(clip.source), weight: clip.frames })),
    );
    splits = mapSplits((split) => held[split].map(({ clip }) => clip));
  }
  const { fps, classes } = await readHdf5(files[0], readHeader);
  const layout = allOf(splits).some((clip) => clip.flows) ? "YODA shards" : "RIVER shards";
  return { layout, fps, classes, splits, files, defaults: { filter: "bilinear" } };
}

function readShard(file: Hdf5Reader): StoredClip[] {
  readHeader(file);
  const count = file.count("len");
  const details = readDetails(file, "clip_", count);
  const prefix = file.has("videos/0") ? "videos/" : "";
  const hasFlows = file.has("flows/0");
  return Array.from({ length: count }, (_, video): StoredClip => {
    const [frames] = file.integers(`len/${video}`);
    const pixels = { kind: "group", file: file.path, name: `${prefix}${video}` } as const;
    const [height, width, channels] = frames > 0 ? file.shape(`${pixels.name}/${frames - 1}`) : [0, 0, 3];
    if (channels !== 3) throw file.fault(`the frames of "${pixels.name}" are not of shape [H, W, 3]`);
    requireSize(file.path, { width, height });
    const flows = hasFlows ? { ...pixels, name: `flows/${video}` } : undefined;
    return { ...details(video), frames, native: { width, height }, first: 0, step: 1, pixels, flows };
  });
}
