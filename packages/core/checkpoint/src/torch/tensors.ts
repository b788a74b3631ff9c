import { z } from "zod";
import type { LazyArray } from "../array.js";
import { ELEMENTS, type ElementType, elementTypeNamed, isElementType } from "../elements.js";
import { type Call, Global, PersistentId, type Pickled } from "../pickle/values.js";
import type { ByteSource } from "../source.js";
import { arrayIn, Count, Shape } from "../view.js";

export interface Storage {
  readonly key: string;
  /** Undefined for complex and quantized storages. */
  readonly dtype: ElementType | undefined;
  readonly count: number;
}

/** ("storage", class, key, device, count), and in the legacy form a view of another storage, which is None. */
const StorageId = z.tuple([z.literal("storage"), z.instanceof(Global), z.string(), z.unknown(), Count], z.null());
/** The storage, offset, shape and strides. */
const TensorArgs = z.tuple([z.instanceof(PersistentId), Count, Shape, Shape], z.unknown());

export function storageOf({ id }: PersistentId): Storage | undefined {
  const parsed = StorageId.safeParse(id).data;
  if (!parsed) return undefined;
  const [, type, key, , count] = parsed;
  const name = /(\w+)Storage$/.exec(type.name.slice(-40))?.[1] ?? "";
  return { key, count, dtype: name === "Untyped" ? "uint8" : elementTypeNamed("storage", name) };
}

/** Types newer than the storage classes are named in the call, as `torch.uint16`. */
function namedType(type: Pickled | undefined): ElementType | undefined {
  const name = type instanceof Global ? type.name.replace("torch.", "") : "";
  return isElementType(name) ? name : undefined;
}

/** A subclass of Tensor, or a tensor with attributes, wraps the call that builds the plain one. */
function unwrap(call: Call): Pick<Call, "name" | "args"> {
  const [builder, , args] = call.args;
  const isWrapped = call.name.startsWith("torch._tensor._rebuild_from_type");
  return isWrapped && builder instanceof Global && Array.isArray(args) ? { name: builder.name, args } : call;
}

export interface Storages {
  readonly file: ByteSource;
  readonly byKey: ReadonlyMap<string, ByteSource>;
  readonly bigEndian?: boolean;
}

/** The tensor that `call` would build, or `undefined` if it builds none of a type that we read. */
export function tensorOf(call: Call, { file, byKey, bigEndian }: Storages): LazyArray | undefined {
  const { name, args } = unwrap(call);
  if (!/^torch\._utils\._rebuild_tensor(_v[23])?$/.test(name)) return undefined;
  const parsed = TensorArgs.safeParse(args).data;
  const storage = parsed && storageOf(parsed[0]);
  if (!parsed || !storage) throw file.damaged("a tensor is malformed");
  const dtype = name.endsWith("v3") ? namedType(args[6]) : storage.dtype;
  if (!dtype || !storage.dtype) return undefined;

  const stored = byKey.get(storage.key);
  if (!stored) throw file.damaged(`storage ${storage.key} is missing`);
  const bytes = stored.slice(0, storage.count * ELEMENTS[storage.dtype].bytes, `storage ${storage.key}`);
  const [, offset, shape, strides] = parsed;
  return arrayIn(bytes, { dtype, shape, offset, strides, bigEndian });
}
