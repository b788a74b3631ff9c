import type { TaskOptions } from "@reverie/base";
import type { LazyArray } from "../array.js";
import { MAX_PICKLE_LEVELS, MAX_PICKLE_VALUES, pastLimit } from "../limits.js";
import { type ByteSource, type FileInput, openSource } from "../source.js";
import { arrayIn } from "../view.js";
import { Cursor } from "./cursor.js";
import { unpickle } from "./machine.js";
import { bytesOf, numpyValue, sourceOf } from "./numpy.js";
import { Call, Dict, Global, PersistentId, type Pickled } from "./values.js";

/** Calls that stand for their first argument. */
const WRAPPERS =
  /^((builtins|__builtin__)\.(set|frozenset|bytearray)|collections\.Counter|torch\.Size|torch\._utils\._rebuild_parameter(_with_state)?)$/;

/**
 * Reads a pickle as plain data: dictionaries and objects become objects, tuples and sets arrays, None null,
 * classes their names, NumPy scalars numbers, and NumPy arrays and bytes `LazyArray`s, which stay in the file.
 */
export async function readPickle(file: FileInput, options: TaskOptions = {}): Promise<unknown> {
  const source = await openSource(file, options);
  return toPlain((await unpickle(new Cursor(source), options.signal)).value, source);
}

/** The result is a tree: a shared value is repeated, and a reference to an enclosing value becomes null. */
export function toPlain(root: Pickled, file: ByteSource, tensorOf?: (call: Call) => LazyArray | undefined): unknown {
  const enclosing = new Set<Pickled>();
  let count = 0;

  function convert(value: Pickled): unknown {
    // Long text counts for more, since one string can be referred to any number of times.
    count += typeof value === "string" ? Math.ceil((value.length + 1) / 100) : 1;
    if (count > MAX_PICKLE_VALUES)
      throw pastLimit(file.name, `it expands past the limit of ${MAX_PICKLE_VALUES} values`);
    if (typeof value !== "object" || value === null) return value;
    if (value instanceof Global) return value.name;
    if (enclosing.has(value)) return null;
    if (enclosing.size >= MAX_PICKLE_LEVELS)
      throw pastLimit(file.name, `deeper than the limit of ${MAX_PICKLE_LEVELS} levels`);
    enclosing.add(value);
    const plain = convertParts(value);
    enclosing.delete(value);
    return plain;
  }

  function convertParts(value: Pickled[] | Dict | PersistentId | Uint8Array | ByteSource): unknown {
    if (Array.isArray(value)) return value.map(convert);
    if (value instanceof PersistentId) return { persistentId: convert(value.id) };
    if (value instanceof Call) return tensorOf?.(value) ?? numpyValue(value, file) ?? convertCall(value);
    return value instanceof Dict ? convertEntries(value.entries) : byteArray(value);
  }

  function byteArray(bytes: Uint8Array | ByteSource | string): LazyArray {
    const source = sourceOf(file.name, bytes);
    return arrayIn(source, { dtype: "uint8", shape: [source.size] });
  }

  function convertEntries(entries: readonly (readonly Pickled[])[]): Record<string, unknown> {
    return Object.fromEntries(entries.map(([key = null, value = null]) => [keyText(convert(key)), convert(value)]));
  }

  function convertCall(call: Call): unknown {
    const { name, args, entries, items, state } = call;
    const [first = null] = args;
    const bytes = bytesOf(call);
    if (bytes !== undefined) return byteArray(bytes);
    if (WRAPPERS.test(name) && first !== null) return convert(first);
    // Python 2 passed an ordered dictionary's entries to its constructor.
    if (name === "collections.OrderedDict")
      return convertEntries(Array.isArray(first) ? first.filter(Array.isArray) : entries);
    if (entries.length > 0) return convertEntries(entries);
    if (items.length > 0) return convert(items);
    // A class with slots has two dictionaries of attributes.
    const attributes = (Array.isArray(state) ? state : [state]).filter((part) => part !== null);
    if (attributes.every((part) => part instanceof Dict) && (attributes.length > 0 || args.length === 0)) {
      return convertEntries(attributes.flatMap((part) => part.entries));
    }
    return { pythonCall: name, args: args.map(convert), state: convert(state) };
  }

  return convert(root);
}

function keyText(key: unknown): string {
  if (typeof key !== "object") return String(key);
  return JSON.stringify(key, (_, value: unknown) => (typeof value === "bigint" ? String(value) : value));
}
