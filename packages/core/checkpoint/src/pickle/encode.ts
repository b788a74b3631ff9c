import { concatBytes, unsignedBytes, utf8Bytes, viewOf } from "../bytes.js";
import { Op } from "./opcodes.js";

export type Picklable = null | boolean | number | string | readonly Picklable[] | { readonly [key: string]: Picklable };

/** A protocol 3 pickle of JSON-like data. Whole numbers become ints, unless `floats` is set. */
export function encodePickle(root: Picklable, { floats = false }: { readonly floats?: boolean } = {}): Uint8Array {
  const parts: Uint8Array[] = [];
  const emit = (...bytes: number[]): number => parts.push(Uint8Array.from(bytes));

  function write(value: Picklable): void {
    if (value === null) emit(Op.NONE);
    else if (typeof value === "boolean") emit(value ? Op.NEWTRUE : Op.NEWFALSE);
    else if (typeof value === "number") writeNumber(value);
    else if (typeof value === "string") {
      const text = utf8Bytes(value);
      emit(Op.BINUNICODE, ...unsignedBytes(text.length, 4));
      parts.push(text);
    } else {
      emit(Op.MARK);
      for (const item of Array.isArray(value) ? value : Object.entries(value).flat(1)) write(item);
      emit(Array.isArray(value) ? Op.LIST : Op.DICT);
    }
  }

  function writeNumber(value: number): void {
    const bytes = new Uint8Array(8);
    if (floats || !Number.isSafeInteger(value) || Object.is(value, -0)) {
      viewOf(bytes).setFloat64(0, value);
      emit(Op.BINFLOAT, ...bytes);
    } else {
      viewOf(bytes).setBigInt64(0, BigInt(value), true);
      emit(...(value === (value | 0) ? [Op.BININT, ...bytes.subarray(0, 4)] : [Op.LONG1, 8, ...bytes]));
    }
  }

  emit(Op.PROTO, 3);
  write(root);
  emit(Op.STOP);
  return concatBytes(parts);
}
