import { z } from "zod";
import { byteCount, elementCount, formatShape, type LazyArray, StoredArray } from "./array.js";
import { ELEMENTS, type ElementType } from "./elements.js";
import { MAX_AXES, requireArraySize } from "./limits.js";
import type { ByteSource } from "./source.js";

const MAX_ROW_WORDS = 2 ** 14;

export const Count = z.int().nonnegative();
export const Shape = z.array(Count).max(MAX_AXES);

/** How an array lies in its storage. Offset and strides count elements; strides default to row-major. */
export interface View {
  readonly dtype: ElementType;
  readonly shape: readonly number[];
  readonly offset?: number;
  readonly strides?: readonly number[];
  readonly bigEndian?: boolean;
}

function rowMajorStrides(shape: readonly number[]): number[] {
  return shape.map((_, axis) => elementCount(shape.slice(axis + 1)));
}

export function columnMajorStrides(shape: readonly number[]): number[] {
  return shape.map((_, axis) => elementCount(shape.slice(0, axis)));
}

/** The array that `view` picks out of `storage`. Reading it reads only the span that it covers. */
export function arrayIn(storage: ByteSource, view: View): LazyArray {
  const { shape, offset = 0, strides = rowMajorStrides(shape) } = view;
  if (elementCount(shape) === 0) return new StoredArray(view, async () => new Uint8Array());
  const size = ELEMENTS[view.dtype].bytes;
  const span = shape.reduce((last, length, axis) => last + (length - 1) * strides[axis], 1);
  if (strides.length !== shape.length || !((offset + span) * size <= storage.size)) {
    throw storage.damaged(`an array of shape ${formatShape(shape)} reaches outside its storage`);
  }
  const isPacked = rowMajorStrides(shape).every((stride, axis) => shape[axis] === 1 || stride === strides[axis]);

  return new StoredArray(view, async () => {
    // Views may overlap, so an array can be far larger than its storage.
    requireArraySize(storage.name, byteCount(view));
    const stored = await storage.read(offset * size, span * size);
    const bytes = isPacked ? stored : gather(stored, shape, strides, size);
    return view.bigEndian ? swapBytes(bytes, size) : bytes;
  });
}

type Words = Uint8Array | Uint32Array;

interface Axis {
  readonly length: number;
  /** In words. */
  readonly step: number;
}

/** Copies a strided view into row-major order, a 32-bit word at a time where the elements allow. */
function gather(stored: Uint8Array, shape: readonly number[], strides: readonly number[], size: number): Uint8Array {
  const result = new Uint8Array(elementCount(shape) * size);
  const isWide = size % 4 === 0;
  const [from, to] = [stored, result].map((bytes) => (isWide ? new Uint32Array(bytes.buffer) : bytes));
  const words = isWide ? size / 4 : size;
  const axes = [...shape.map((length, axis) => ({ length, step: strides[axis] * words })), { length: words, step: 1 }];
  // The last few axes are often short, so their offsets are listed once and copied as one row.
  const split = axes.findIndex((_, i) => elementCount(axes.slice(i).map(({ length }) => length)) <= MAX_ROW_WORDS);
  const row = offsetsOf(axes.slice(split));
  let written = 0;
  function copy(axis: number, start: number): void {
    if (axis < split) {
      for (let i = 0; i < axes[axis].length; i++) copy(axis + 1, start + i * axes[axis].step);
    } else {
      copyRow(from, start, row, to, written);
      written += row.length;
    }
  }
  copy(0, 0);
  return result;
}

function copyRow(from: Words, start: number, row: Uint32Array, to: Words, written: number): void {
  for (let i = 0; i < row.length; i++) to[written + i] = from[start + row[i]];
}

/** The offset of every position along `axes`, in row-major order. */
function offsetsOf(axes: readonly Axis[]): Uint32Array {
  return axes.reduce((outer, { length, step }) => {
    const offsets = new Uint32Array(outer.length * length);
    for (let i = 0; i < offsets.length; i++) offsets[i] = outer[Math.floor(i / length)] + (i % length) * step;
    return offsets;
  }, Uint32Array.of(0));
}

/** Reverses each element in place. */
export function swapBytes(bytes: Uint8Array, size: number): Uint8Array {
  for (let start = 0; start < bytes.length; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      [bytes[low], bytes[high]] = [bytes[high], bytes[low]];
    }
  }
  return bytes;
}
