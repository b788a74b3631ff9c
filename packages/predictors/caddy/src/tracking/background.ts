import { quantile, spreadEvenly } from "@reverie/base";
import type { Frame } from "@reverie/media";

/** What a fixed camera sees when nothing is in front of it. */
export interface Background extends Frame {
  /** [H, W]: the levels by which a pixel may differ from it and still be background. */
  readonly tolerance: Float32Array;
}

const SAMPLES = 64;
/** Colours within this many levels count as one. It is above the noise of ordinary compression. */
const ALIKE = 14;
/** A colour that a pixel has in this share of the frames is the background's. */
const SURE = 0.92;
const NEIGHBOURHOOD = 3;
/** The lower quartile of a pixel's differences is its noise even where it is often covered. This many make an outlier. */
const NOISE_FACTOR = 4;
/** In pixels: how far the camera may shift without edges passing for motion. */
const SHIFT = 0.35;

/** The largest difference of two pixels' channels. `i` and `j` are offsets in bytes. */
function contrast(a: Uint8Array, i: number, b: Uint8Array, j: number): number {
  return Math.max(Math.abs(a[i] - b[j]), Math.abs(a[i + 1] - b[j + 1]), Math.abs(a[i + 2] - b[j + 2]));
}

/** The mean of the largest group of like colours that the frames have at a pixel, and that group's share of them. */
function commonestColour(frames: readonly Frame[], pixel: number): { colour: number[]; share: number } {
  const colours = new Uint8Array(3 * frames.length).map((_, i) => frames[Math.floor(i / 3)].data[3 * pixel + (i % 3)]);
  let best = [0, 0, 0, 0];
  for (let i = 0; i < frames.length && best[3] < frames.length * SURE; i += 2) {
    const group = [0, 0, 0, 0];
    for (let j = 0; j < frames.length; j++) {
      if (contrast(colours, 3 * i, colours, 3 * j) > ALIKE) continue;
      for (let channel = 0; channel < 3; channel++) group[channel] += colours[3 * j + channel];
      group[3]++;
    }
    if (group[3] > best[3]) best = group;
  }
  return { colour: best.slice(0, 3).map((sum) => Math.round(sum / best[3])), share: best[3] / frames.length };
}

function around({ width, height }: Frame, pixel: number, radius: number): number[] {
  const [x, y] = [pixel % width, Math.floor(pixel / width)];
  const pixels: number[] = [];
  for (let row = Math.max(0, y - radius); row <= Math.min(height - 1, y + radius); row++) {
    for (let column = Math.max(0, x - radius); column <= Math.min(width - 1, x + radius); column++)
      pixels.push(row * width + column);
  }
  return pixels;
}

/**
 * Where figures stand most of the time, the commonest colour is theirs. So the background grows inwards from the pixels
 * that are sure, and each new one is taken from the frames that show the background around it.
 */
function uncover(picture: Frame, samples: readonly Frame[], known: boolean[]): void {
  const waiting = new Set(
    [...known.keys()].filter((pixel) => !known[pixel] && around(picture, pixel, 1).some((other) => known[other])),
  );
  for (const pixel of waiting) {
    const near = around(picture, pixel, NEIGHBOURHOOD).filter((other) => known[other]);
    const misses = samples.map(({ data }) =>
      near.reduce((sum, other) => sum + Number(contrast(data, 3 * other, picture.data, 3 * other) > ALIKE), 0),
    );
    const most = quantile(misses, 0.1);
    picture.data.set(
      commonestColour(
        samples.filter((_, n) => misses[n] <= most),
        pixel,
      ).colour,
      3 * pixel,
    );
    known[pixel] = true;
    for (const other of around(picture, pixel, 1)) if (!known[other]) waiting.add(other);
  }
}

function steepness({ data, width, height }: Frame, pixel: number): number {
  const [x, y] = [pixel % width, Math.floor(pixel / width)];
  const steps = [x > 0 && -1, x < width - 1 && 1, y > 0 && -width, y < height - 1 && width];
  return Math.max(...steps.map((step) => (step ? contrast(data, 3 * pixel, data, 3 * (pixel + step)) : 0)));
}

/** Estimates the background from frames that are spread over the footage. */
export function findBackground(frames: readonly Frame[]): Background {
  const samples = spreadEvenly(frames, SAMPLES);
  const [{ width, height }] = samples;
  const picture = { width, height, data: new Uint8Array(width * height * 3) };
  const known = Array.from({ length: width * height }, (_, pixel) => {
    const { colour, share } = commonestColour(samples, pixel);
    picture.data.set(colour, 3 * pixel);
    return share >= SURE;
  });
  uncover(picture, samples, known);
  const tolerance = new Float32Array(width * height).map((_, pixel) => {
    const differences = samples.map(({ data }) => contrast(data, 3 * pixel, picture.data, 3 * pixel));
    const noise = Math.min(2 * ALIKE, NOISE_FACTOR * quantile(differences, 0.25));
    return Math.max(ALIKE, noise) + SHIFT * steepness(picture, pixel);
  });
  return { ...picture, tolerance };
}
