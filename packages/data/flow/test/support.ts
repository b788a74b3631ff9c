import type { Frame } from "@reverie/media";
import type { Flow } from "../src/index.js";

export function paint(width: number, height: number, level: (x: number, y: number) => number): Frame {
  const data = new Uint8Array(width * height * 3).map((_, i) => {
    const pixel = Math.floor(i / 3);
    return Math.round(level(pixel % width, Math.floor(pixel / width)));
  });
  return { width, height, data };
}

/** Waves of many lengths and directions, defined between pixels too. */
export function texture(x: number, y: number) {
  let level = 128;
  for (let k = 1; k <= 12; k++)
    level += 12 * Math.sin((x * Math.cos(2.4 * k) + y * Math.sin(2.4 * k)) * 0.05 * 1.28 ** k + k * k);
  return Math.max(0, Math.min(255, level));
}

export function field(width: number, height: number, shift: (x: number, y: number) => number[]): Flow {
  const pixels = width * height;
  const data = new Float32Array(2 * pixels).map(
    (_, i) => shift(i % width, Math.floor((i % pixels) / width))[Math.floor(i / pixels)],
  );
  return { width, height, data };
}

/** The median distance between two flows, over the pixels that count. */
export function medianError(found: Flow, truth: Flow, counts = (_pixel: number) => true) {
  const pixels = truth.width * truth.height;
  const errors = truth.data
    .subarray(0, pixels)
    .map((x, i) => Math.hypot(found.data[i] - x, found.data[pixels + i] - truth.data[pixels + i]))
    .filter((_, pixel) => counts(pixel))
    .sort();
  return errors[errors.length >> 1];
}
