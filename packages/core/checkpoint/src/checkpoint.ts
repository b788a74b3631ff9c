import { InputError, isRecord, type TaskOptions } from "@reverie/base";
import { z } from "zod";
import { platform } from "#platform";
import type { Arrays, LazyArray } from "./array.js";
import { latin1Text } from "./bytes.js";
import { INDEX_SUFFIX, SAFETENSORS_NAME, TORCH_NAME } from "./file-names.js";
import { requireHeaderSize } from "./limits.js";
import { Op } from "./pickle/opcodes.js";
import { parseJsonObject, parseSafetensors, startsLikeSafetensors } from "./safetensors.js";
import { type ByteSource, type FileInput, locationBeside, locationIn, openSource } from "./source.js";
import { readTorchLegacy, readTorchZip } from "./torch/containers.js";
import { findWeights, withoutWrappers } from "./torch/state-dict.js";
import { LOCAL_HEADER } from "./torch/zip.js";
import type { WeightSource } from "./weights.js";

export interface Checkpoint extends WeightSource {
  /** The whole file as plain data (see `readPickle`), or the metadata of safetensors. */
  readonly data: Readonly<Record<string, unknown>>;
}

export interface OpenCheckpointOptions extends TaskOptions {
  /** The top-level entry that holds the weights, where it is not the usual one: "ema", say. */
  readonly entry?: string;
}

type Contents = Omit<Checkpoint, "location">;

const ShardIndex = z.object({
  metadata: z.record(z.string(), z.unknown()).default({}),
  // A shard lies beside its index, never on a path of the file's choosing.
  weight_map: z.record(z.string(), z.string().regex(/^[^/\\:]+$/)),
});

/** What a failed download commonly leaves. */
const IMPOSTORS: readonly (readonly [RegExp, string])[] = [
  [/^$/, "the file is empty; download it again"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, not the file itself; run `git lfs pull`"],
  [/^\s*<(!doctype|html)/i, "a web page, not a checkpoint; download the file again, in a browser"],
];

/**
 * Opens a torch.save file, safetensors, the index of shards of either, or a folder with one of them, by its contents.
 * Nothing in the file is run, and no tensor is read until it is asked for.
 */
export async function openCheckpoint(file: FileInput, options: OpenCheckpointOptions = {}): Promise<Checkpoint> {
  const isLocation = typeof file === "string" || file instanceof URL;
  const source = await openSource(isLocation ? await findFile(String(file), options) : file, options);
  const head = await source.head(32);
  const isIndex = /^\s*\{/.test(latin1Text(head)) && !head.includes(0);
  const { weights, data } = await (isIndex ? readShards(source, options) : readContents(source, options));
  if (weights.size === 0) throw new InputError(`${source.name}: holds no tensors; name the file with the weights`);
  return { location: source.name, weights: withoutWrappers(weights), data };
}

async function findFile(given: string, options: TaskOptions): Promise<string> {
  const location = await platform.resolve(given, options);
  const names = (await platform.list(location))?.filter((name) => !name.startsWith(".")).sort();
  if (!names) return location;
  for (const pattern of [SAFETENSORS_NAME, TORCH_NAME]) {
    const indexes = names.filter((name) => name.endsWith(INDEX_SUFFIX) && pattern.test(name.replace(INDEX_SUFFIX, "")));
    const found = indexes.length > 0 ? indexes : names.filter((name) => pattern.test(name));
    const main =
      found.length === 1 ? found[0] : found.find((name) => /^(pytorch_)?model\.\w+(\.index\.json)?$/.test(name));
    if (main) return locationIn(location, main);
    if (found.length > 0) throw new InputError(`${given}: holds several checkpoints; name one of ${found.join(", ")}`);
  }
  throw new InputError(`${given}: the folder holds no checkpoint; name the file itself`);
}

async function readContents(source: ByteSource, { entry, signal }: OpenCheckpointOptions): Promise<Contents> {
  const head = await source.head(32);
  const text = latin1Text(head);
  const isZip = text.startsWith(LOCAL_HEADER);
  if (!isZip && startsLikeSafetensors(head)) {
    const { arrays, metadata } = await parseSafetensors(source);
    return { weights: arrays, data: metadata };
  }
  if (!isZip && head[0] !== Op.PROTO) {
    const cause = IMPOSTORS.find(([pattern]) => pattern.test(text))?.[1];
    throw new InputError(`${source.name}: ${cause ?? "neither a PyTorch checkpoint nor safetensors; check the path"}`);
  }
  const value = await (isZip ? readTorchZip(source, signal) : readTorchLegacy(source, signal));
  const data = isRecord(value) ? value : { value };
  return { weights: findWeights(data, source.name, entry), data };
}

async function readShards(source: ByteSource, options: TaskOptions): Promise<Contents> {
  requireHeaderSize(source.name, source.size);
  const index = ShardIndex.safeParse(parseJsonObject(source, await source.read())).data;
  if (!index)
    throw new InputError(`${source.name}: JSON, but no index of shards beside it; name the file with the weights`);
  const shards = new Map<string, Arrays>();
  const weights = new Map<string, LazyArray>();
  for (const [name, file] of Object.entries(index.weight_map)) {
    if (!shards.has(file)) {
      const shard = await openSource(locationBeside(source.name, file), options);
      shards.set(file, (await readContents(shard, { signal: options.signal })).weights);
    }
    const array = shards.get(file)?.get(name);
    if (!array) throw source.damaged(`"${name}" is not in ${file}`);
    weights.set(name, array);
  }
  return { weights, data: index.metadata };
}
