import type { Filter } from "./options.js";
import type { Frame, Size } from "./types.js";

/** The run of source pixels that makes one output pixel. */
interface Taps {
  readonly first: number;
  readonly weights: Float64Array;
}

function triangle(distance: number): number {
  return Math.max(0, 1 - Math.abs(distance));
}

/** Keys' cubic with a = -0.5. */
function cubic(distance: number): number {
  const d = Math.abs(distance);
  return d < 1 ? (1.5 * d - 2.5) * d * d + 1 : d < 2 ? -0.5 * (((d - 5) * d + 8) * d - 4) : 0;
}

/** A filter's reach and weights, both by distance in source pixels. `step` source pixels make one output pixel. */
function kernel(filter: Filter, step: number): { reach: number; weight: (distance: number) => number } {
  const widen = filter === "bilinear-aliased" ? 1 : Math.max(1, step);
  if (filter === "bicubic") return { reach: 2 * widen, weight: (distance) => cubic(distance / widen) };
  if (filter === "area" && step > 1) {
    const reach = (step + 1) / 2;
    return { reach, weight: (distance) => Math.max(0, Math.min(1, reach - Math.abs(distance))) };
  }
  return { reach: widen, weight: (distance) => triangle(distance / widen) };
}

/** Pillow keeps 22 fractional bits of each weight, which decides the last bit of some pixels. */
function fixedPoint(weight: number): number {
  return (Math.sign(weight) * Math.round(Math.abs(weight) * 2 ** 22)) / 2 ** 22;
}

function tapsOf(from: number, to: number, filter: Filter): Taps[] {
  const step = from / to;
  const { reach, weight } = kernel(filter, step);
  return Array.from({ length: to }, (_, index) => {
    const centre = (index + 0.5) * step;
    const first = Math.max(0, Math.floor(centre - reach + 0.5));
    const length = Math.min(from, Math.floor(centre + reach + 0.5)) - first;
    const weights = new Float64Array(length).map((_, tap) => weight(first + tap + 0.5 - centre));
    const total = weights.reduce((sum, value) => sum + value, 0);
    return { first, weights: weights.map((value) => fixedPoint(value / total)) };
  });
}

/** Resamples each row and transposes, [rows, columns, 3] -> [taps, rows, 3], so that two passes do both axes. */
function pass(source: Uint8Array | Float32Array, rows: number, taps: readonly Taps[], round: boolean): Float32Array {
  const columns = source.length / rows / 3;
  const result = new Float32Array(taps.length * rows * 3);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < taps.length; column++) {
      const { first, weights } = taps[column];
      let [red, green, blue] = [0, 0, 0];
      for (let tap = 0, at = (row * columns + first) * 3; tap < weights.length; tap++, at += 3) {
        red += weights[tap] * source[at];
        green += weights[tap] * source[at + 1];
        blue += weights[tap] * source[at + 2];
      }
      const to = (column * rows + row) * 3;
      result[to] = round ? toByte(red) : red;
      result[to + 1] = round ? toByte(green) : green;
      result[to + 2] = round ? toByte(blue) : blue;
    }
  }
  return result;
}

/** Rounds and clamps to 0..255. */
export function toByte(value: number): number {
  return Math.max(0, Math.min(255, Math.floor(value + 0.5)));
}

function resample(frame: Frame, size: Size, filter: Filter, roundBetween: boolean): Float32Array {
  const columns = pass(frame.data, frame.height, tapsOf(frame.width, size.width, filter), roundBetween);
  return pass(columns, size.width, tapsOf(frame.height, size.height, filter), roundBetween);
}

/** Scales without rounding, as PyTorch does: [H, W, 3] on the scale of 0..255. */
export function resizeToFloats(frame: Frame, size: Size, filter: Filter = "area"): Float32Array {
  return resample(frame, size, filter, false);
}

/** Scales to exactly `size`. "bilinear" and "bicubic" give Pillow 12's bytes: rows first, rounding after each axis. */
export function resizeFrame(frame: Frame, { width, height }: Size, filter: Filter = "area"): Frame {
  if (frame.width === width && frame.height === height) return frame;
  const values = resample(frame, { width, height }, filter, filter === "bilinear" || filter === "bicubic");
  const data = new Uint8Array(values.length);
  for (let i = 0; i < data.length; i++) data[i] = toByte(values[i]);
  return { width, height, data };
}
