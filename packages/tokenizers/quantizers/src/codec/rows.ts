import { InputError, type TaskOptions } from "@reverie/base";
import { readNpy } from "@reverie/checkpoint";
import { type Shape, type Tensor, tensor } from "@reverie/tensor";
import type { QuantizerSpec } from "../quantizer.js";

/** An array whose last axis holds a vector or its codes, or the path or URL of a `.npy` file with one. */
export type RowsInput = Tensor | string;

/** Checked values, seen as [count, width]. */
export interface Rows<Values extends Float32Array | Int32Array = Float32Array> {
  /** What errors call them. */
  readonly name: string;
  readonly values: Values;
  readonly shape: Shape;
  readonly count: number;
  readonly width: number;
}

/** Squared distances between larger values overflow float32. Such a value usually marks missing data. */
const LARGEST = 1e18;

function layoutOf(name: string, shape: Shape): Omit<Rows, "values"> {
  const found = `${name}: has shape [${shape.join(", ")}]`;
  if (shape.length < 2) throw new InputError(`${found}; reshape it to [rows, width], with one vector in each row`);
  if (shape.includes(0)) throw new InputError(`${found}, so it is empty; give at least one row of values`);
  return { name, shape, count: shape.slice(0, -1).reduce((a, b) => a * b), width: shape[shape.length - 1] };
}

const placeOf = (index: number, width: number): string => `row ${Math.floor(index / width)}, column ${index % width}`;

export async function readVectors(input: RowsInput, options: TaskOptions, width?: number): Promise<Rows> {
  const array = typeof input === "string" ? await readNpy(input, options) : input;
  const rows = layoutOf(typeof input === "string" ? input : "vectors", array.shape);
  if (width !== undefined && rows.width !== width) {
    const remedy = "use the quantizer that was trained on such vectors";
    throw new InputError(`${rows.name}: has width ${rows.width}, but the quantizer takes ${width}; ${remedy}`);
  }
  const values = await array.floats();
  const bad = values.findIndex((value) => !(Math.abs(value) <= LARGEST));
  if (bad >= 0) {
    const cause = Number.isNaN(values[bad])
      ? "NaN"
      : `${values[bad].toPrecision(3)}, beyond ±${LARGEST.toExponential()}`;
    throw new InputError(`${rows.name}: ${placeOf(bad, rows.width)} is ${cause}; remove or fill such rows`);
  }
  return { ...rows, values };
}

export async function readCodes(
  input: RowsInput,
  options: TaskOptions,
  spec: QuantizerSpec,
): Promise<Rows<Int32Array>> {
  const { codebooks, size } = spec;
  const array = typeof input === "string" ? await readNpy(input, options) : input;
  const shape = array.shape.length === 1 && codebooks === 1 ? [...array.shape, 1] : array.shape;
  const rows = layoutOf(typeof input === "string" ? input : "codes", shape);
  const remedy = "decode with the quantizer that made the codes";
  if (rows.width !== codebooks) {
    throw new InputError(`${rows.name}: has ${rows.width} codes a row, but the quantizer has ${codebooks}; ${remedy}`);
  }
  const values = "doubles" in array ? array.doubles() : await array.data();
  const bad = values.findIndex((value) => !Number.isInteger(value) || value < 0 || value >= size);
  if (bad >= 0) {
    const cause = `is ${values[bad]}, but codes are whole numbers from 0 to ${size - 1}`;
    throw new InputError(`${rows.name}: ${placeOf(bad, codebooks)} ${cause}; ${remedy}`);
  }
  return { ...rows, values: Int32Array.from(values) };
}

/** The rows with the given numbers, [picks, width]. */
export function pickRows({ values, width }: Rows, picks: Int32Array): Tensor {
  const picked = new Float32Array(picks.length * width);
  for (const [i, row] of picks.entries()) picked.set(values.subarray(row * width, (row + 1) * width), i * width);
  return tensor(picked, [picks.length, width]);
}

/** The rows, `length` at a time, each chunk with the number of its first row. */
export function* chunksOf(
  { values, count, width }: Rows<Float32Array | Int32Array>,
  length: number,
  task: string,
  options: TaskOptions,
): Generator<[number, Tensor]> {
  for (let start = 0; start < count; start += length) {
    options.signal?.throwIfAborted();
    const end = Math.min(count, start + length);
    yield [start, tensor(values.subarray(start * width, end * width), [end - start, width])];
    options.onProgress?.({ task, done: end, total: count });
  }
}
