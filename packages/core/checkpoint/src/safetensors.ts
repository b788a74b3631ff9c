import { InputError, isRecord, type TaskOptions } from "@reverie/base";
import { z } from "zod";
import { platform } from "#platform";
import { type Arrays, byteCount, formatShape, type LazyArray } from "./array.js";
import { concatBytes, unsignedBytes, unsignedOf, utf8Bytes, utf8Text } from "./bytes.js";
import { ELEMENTS, elementTypeNamed } from "./elements.js";
import { requireHeaderSize } from "./limits.js";
import { type ByteSource, type FileInput, openSource } from "./source.js";
import { arrayIn, Count, Shape } from "./view.js";

const METADATA = "__metadata__";
const Metadata = z.record(z.string(), z.string()).nullish();
const Entry = z.object({ dtype: z.string(), shape: Shape, data_offsets: z.tuple([Count, Count]) });

export interface Safetensors {
  readonly arrays: Arrays;
  readonly metadata: Readonly<Record<string, string>>;
}

/** Reads the header. Each array is read when it is asked for. */
export async function openSafetensors(file: FileInput, options: TaskOptions = {}): Promise<Safetensors> {
  return parseSafetensors(await openSource(file, options));
}

/** Eight bytes of length, far from their largest value, and then a JSON object. */
export function startsLikeSafetensors(head: Uint8Array): boolean {
  return head[7] === 0 && head[8] === "{".charCodeAt(0);
}

export function parseJsonObject(source: ByteSource, bytes: Uint8Array): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(utf8Text(bytes));
    if (isRecord(value)) return value;
  } catch {
    // Reported below, in the file's name.
  }
  throw source.damaged("its list of tensors is not a JSON object");
}

export async function parseSafetensors(source: ByteSource): Promise<Safetensors> {
  const head = await source.head(9);
  if (!startsLikeSafetensors(head)) throw new InputError(`${source.name}: not a safetensors file; check the path`);
  const headerSize = unsignedOf(head.subarray(0, 8));
  requireHeaderSize(source.name, headerSize);
  const header = parseJsonObject(source, await source.slice(8, headerSize, "the header").read());
  const body = source.slice(8 + headerSize, source.size - 8 - headerSize);

  const metadata = Metadata.safeParse(header[METADATA]);
  if (!metadata.success) throw source.damaged("its metadata is not all text");
  const entries = Object.entries(header).filter(([name]) => name !== METADATA);
  const arrays = new Map(entries.map(([name, entry]) => [name, arrayOf(body, name, entry)]));
  return { arrays, metadata: metadata.data ?? {} };
}

function arrayOf(body: ByteSource, name: string, value: unknown): LazyArray {
  const entry = Entry.safeParse(value).data;
  if (!entry) throw body.damaged(`"${name}" has no valid type, shape and offsets`);
  const dtype = elementTypeNamed("safetensors", entry.dtype);
  if (!dtype) {
    throw new InputError(
      `${body.name}: "${name}" has the unsupported type ${entry.dtype}; use F32, F16 or BF16 weights`,
    );
  }
  const { shape } = entry;
  const [start, end] = entry.data_offsets;
  if (end - start !== byteCount({ dtype, shape })) {
    throw body.damaged(`"${name}" has ${end - start} bytes, which is not ${dtype} ${formatShape(shape)}`);
  }
  return arrayIn(body.slice(start, end - start, `"${name}"`), { dtype, shape });
}

const byName = ([a]: readonly [string, unknown], [b]: readonly [string, unknown]): number => (a < b ? -1 : 1);

/** The file in pieces, one array in memory at a time. The order of `arrays` and `metadata` makes no difference. */
export async function* safetensorsChunks(
  arrays: Arrays,
  metadata: Safetensors["metadata"] = {},
): AsyncGenerator<Uint8Array> {
  if (arrays.has(METADATA)) throw new InputError(`"${METADATA}" is reserved by safetensors; rename that array`);
  // Wide types go first, so that every array starts at a multiple of its element size.
  const sorted = [...arrays].sort(byName).sort(([, a], [, b]) => ELEMENTS[b.dtype].bytes - ELEMENTS[a.dtype].bytes);
  const notes = Object.entries(metadata).sort(byName);
  const header = new Map<string, unknown>(notes.length > 0 ? [[METADATA, Object.fromEntries(notes)]] : []);
  let offset = 0;
  for (const [name, array] of sorted) {
    const end = offset + byteCount(array);
    header.set(name, { dtype: ELEMENTS[array.dtype].safetensors, shape: array.shape, data_offsets: [offset, end] });
    offset = end;
  }
  const json = utf8Bytes(JSON.stringify(Object.fromEntries(header)));
  const padding = utf8Bytes(" ".repeat(-json.length & 7));
  requireHeaderSize("the safetensors file", json.length + padding.length);
  yield concatBytes([unsignedBytes(json.length + padding.length, 8), json, padding]);

  for (const [name, array] of sorted) {
    const { bytes } = await array.read();
    if (bytes.length !== byteCount(array)) throw new Error(`"${name}" was read with another size than it declared`);
    yield bytes;
  }
}

/** Writes atomically. The same arrays and metadata always give the same bytes. Node only. */
export async function writeSafetensors(
  path: string,
  arrays: Arrays,
  metadata?: Safetensors["metadata"],
): Promise<void> {
  await platform.write([{ path, chunks: safetensorsChunks(arrays, metadata) }]);
}

export async function encodeSafetensors(arrays: Arrays, metadata?: Safetensors["metadata"]): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of safetensorsChunks(arrays, metadata)) chunks.push(chunk);
  return concatBytes(chunks);
}
