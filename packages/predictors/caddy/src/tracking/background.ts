import type { Frame } from "@reverie/media";
import { quantile, spread } from "../statistics.js";

/** What a fixed camera sees when nothing is in front of it. */
export interface Background extends Frame {
  /** [H, W]: the levels by which a pixel may differ from it and still be background. */
  readonly tolerance: Float32Array;
}

const SAMPLES = 64;
/** Colours within this many levels count as one. It is above the noise of ordinary compression. */
const ALIKE = 14;
/** The lower quartile of a pixel's differences is its noise even where it is often covered. This many make an outlier. */
const NOISE_FACTOR = 4;
/** In pixels: how far the camera may shift without edges passing for motion. */
const SHIFT = 0.35;

/** The largest difference of two pixels' channels. `i` and `j` are offsets in bytes. */
export function contrast(a: Uint8Array, i: number, b: Uint8Array, j: number): number {
  return Math.max(Math.abs(a[i] - b[j]), Math.abs(a[i + 1] - b[j + 1]), Math.abs(a[i + 2] - b[j + 2]));
}

/** The mean of the largest group of like colours. Unlike a median, it holds where figures stand most of the time. */
function commonestColour(colours: Uint8Array): number[] {
  const count = colours.length / 3;
  let best = [0, 0, 0, 0];
  for (let i = 0; i < count && best[3] <= count * 0.8; i += 2) {
    const group = [0, 0, 0, 0];
    for (let j = 0; j < count; j++) {
      if (contrast(colours, 3 * i, colours, 3 * j) > ALIKE) continue;
      for (let channel = 0; channel < 3; channel++) group[channel] += colours[3 * j + channel];
      group[3]++;
    }
    if (group[3] > best[3]) best = group;
  }
  return best.slice(0, 3).map((sum) => Math.round(sum / best[3]));
}

function steepness({ data, width, height }: Frame, pixel: number): number {
  const [x, y] = [pixel % width, Math.floor(pixel / width)];
  const steps = [x > 0 && -1, x < width - 1 && 1, y > 0 && -width, y < height - 1 && width];
  return Math.max(...steps.map((step) => (step ? contrast(data, 3 * pixel, data, 3 * (pixel + step)) : 0)));
}

/** Estimates the background from frames that are spread over the footage. */
export function findBackground(frames: readonly Frame[]): Background {
  const samples = spread(frames, SAMPLES);
  const [{ width, height }] = samples;
  const picture = { width, height, data: new Uint8Array(width * height * 3) };
  const colours = new Uint8Array(samples.length * 3);
  const noise = new Float32Array(width * height).map((_, pixel) => {
    for (let i = 0; i < colours.length; i++) colours[i] = samples[Math.floor(i / 3)].data[3 * pixel + (i % 3)];
    picture.data.set(commonestColour(colours), 3 * pixel);
    const differences = samples.map((_, i) => contrast(colours, 3 * i, picture.data, 3 * pixel));
    return Math.min(2 * ALIKE, NOISE_FACTOR * quantile(differences, 0.25));
  });
  const tolerance = noise.map((level, pixel) => Math.max(ALIKE, level) + SHIFT * steepness(picture, pixel));
  return { ...picture, tolerance };
}
