import { InputError, type TaskOptions } from "@reverie/base";
import {
  decodeElements,
  ELEMENTS,
  type ElementType,
  elementTypeOf,
  encodeElements,
  type NumericArray,
} from "./elements.js";
import { requireMemory } from "./limits.js";

/** An array whose type and shape are known, and whose values are read on request. */
export interface LazyArray {
  readonly dtype: ElementType;
  readonly shape: readonly number[];
  read(): Promise<NdArray>;
}

export type Arrays = ReadonlyMap<string, LazyArray>;

type Layout = Pick<LazyArray, "dtype" | "shape">;

export function elementCount(shape: readonly number[]): number {
  return shape.includes(0) ? 0 : shape.reduce((count, length) => count * length, 1);
}

export function byteCount({ dtype, shape }: Layout): number {
  return elementCount(shape) * ELEMENTS[dtype].bytes;
}

export function formatShape(shape: readonly number[]): string {
  return `[${shape.join(", ")}]`;
}

/** A row-major array in memory. What its methods return shares that memory where the types agree. */
export class NdArray implements LazyArray {
  readonly dtype: ElementType;
  readonly shape: readonly number[];
  /** Little-endian. For uint8 and bool these are the values. */
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array, shape: readonly number[], dtype: ElementType) {
    if (bytes.length !== byteCount({ dtype, shape })) {
      throw new RangeError(`${bytes.length / ELEMENTS[dtype].bytes} values do not fill shape ${formatShape(shape)}`);
    }
    this.dtype = dtype;
    this.shape = shape;
    this.bytes = bytes;
  }

  /** `dtype` defaults to that of `values`; another one converts them. */
  static from(values: NumericArray, shape: readonly number[], dtype: ElementType = elementTypeOf(values)): NdArray {
    return new NdArray(encodeElements(values, dtype), shape, dtype);
  }

  floats(): Float32Array {
    const values = decodeElements(this.bytes, this.dtype);
    return values instanceof Float32Array ? values : new Float32Array(values);
  }

  /** Exact for every type, but for 64-bit integers beyond 2⁵³. */
  doubles(): Float64Array {
    const values = decodeElements(this.bytes, this.dtype);
    return values instanceof Float64Array ? values : new Float64Array(values);
  }

  /** Refuses a value that int32 cannot hold. */
  ints(): Int32Array {
    const values = decodeElements(this.bytes, this.dtype);
    if (values instanceof Int32Array) return values;
    const lost = values.find((value) => value !== (value | 0));
    if (lost !== undefined) throw new InputError(`expected whole numbers within 32 bits, got ${lost}`);
    return new Int32Array(values);
  }

  async read(): Promise<NdArray> {
    return this;
  }
}

/** An array in a file. It is a class so that plain data from the same file cannot pass for one. */
export class StoredArray implements LazyArray {
  readonly dtype: ElementType;
  readonly shape: readonly number[];
  readonly #readBytes: () => Promise<Uint8Array>;

  constructor({ dtype, shape }: Layout, readBytes: () => Promise<Uint8Array>) {
    this.dtype = dtype;
    this.shape = shape;
    this.#readBytes = readBytes;
  }

  async read(): Promise<NdArray> {
    return new NdArray(await this.#readBytes(), this.shape, this.dtype);
  }
}

/** Tells the arrays in a file's data from its other values. */
export function isLazyArray(value: unknown): value is LazyArray {
  return value instanceof StoredArray || value instanceof NdArray;
}

/** The arrays whose names start with `prefix`, such as "vqvae.", with it removed. */
export function arraysUnder(arrays: Arrays, prefix: string): Arrays {
  const entries = [...arrays].filter(([name]) => name.startsWith(prefix));
  return new Map(entries.map(([name, array]) => [name.slice(prefix.length), array]));
}

/** Reads all the arrays into memory. */
export async function readArrays(arrays: Arrays, options: TaskOptions = {}): Promise<Map<string, NdArray>> {
  const total = [...arrays.values()].reduce((sum, array) => sum + byteCount(array), 0);
  requireMemory(`reading ${arrays.size} arrays`, total);
  const result = new Map<string, NdArray>();
  let done = 0;
  for (const [name, array] of arrays) {
    options.signal?.throwIfAborted();
    result.set(name, await array.read());
    done += byteCount(array);
    options.onProgress?.({ task: "reading", done, total });
  }
  return result;
}
