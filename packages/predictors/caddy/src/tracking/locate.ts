import { quantile } from "@reverie/base";
import type { Box, Frame, Point } from "@reverie/media";
import type { Background } from "./background.js";

/** Something in front of the background. `x` and `y` are its centre; that of the top left pixel is 0, 0. */
export interface Sighting extends Point {
  /** Its area in pixels. */
  readonly mass: number;
  readonly box: Box;
  /** The pixels that it covers, as y × width + x, and how surely it covers each, from 0 to 1. */
  readonly pixels: readonly number[];
  readonly cover: readonly number[];
}

/** Parts this many pixels apart still make one figure. */
const GAP = 2;
const LEAST_MASS = 2;
/** What covers more than this share of the frame is another scene, or blocks the view. */
const MOST_SHARE = 0.5;
/** The figure that was being followed is given up only for one this many times as large. */
const LOYALTY = 3;
const EXPOSURE_SAMPLES = 199;

/** How much brighter the whole frame is than the background, in each channel. */
function exposure({ data }: Frame, background: Background): number[] {
  const stride = background.tolerance.length / EXPOSURE_SAMPLES;
  const differences = new Float64Array(EXPOSURE_SAMPLES);
  return [0, 1, 2].map((channel) => {
    for (let i = 0; i < EXPOSURE_SAMPLES; i++) {
      const at = 3 * Math.floor(i * stride) + channel;
      differences[i] = data[at] - background.data[at];
    }
    return quantile(differences, 0.5);
  });
}

/** [H, W]: 0 within the background's tolerance, rising to 1 at twice that. */
export function foreground(frame: Frame, background: Background): Float32Array {
  const [red, green, blue] = exposure(frame, background);
  const [{ data }, { data: still, tolerance }] = [frame, background];
  const cover = new Float32Array(tolerance.length);
  for (let pixel = 0, at = 0; pixel < cover.length; pixel++, at += 3) {
    const difference = Math.max(
      Math.abs(data[at] - still[at] - red),
      Math.abs(data[at + 1] - still[at + 1] - green),
      Math.abs(data[at + 2] - still[at + 2] - blue),
    );
    if (difference > tolerance[pixel]) cover[pixel] = Math.min(1, difference / tolerance[pixel] - 1);
  }
  return cover;
}

/** Takes the patch that holds `seed` out of `left`. */
function takePatch(left: Float32Array, seed: number, width: number): Sighting {
  const height = left.length / width;
  const [pixels, cover] = [[seed], [left[seed]]];
  let [mass, sumX, sumY, west, east, north, south] = [0, 0, 0, width, 0, height, 0];
  left[seed] = 0;
  for (let i = 0; i < pixels.length; i++) {
    const [x, y] = [pixels[i] % width, Math.floor(pixels[i] / width)];
    mass += cover[i];
    sumX += cover[i] * x;
    sumY += cover[i] * y;
    [west, east, north, south] = [Math.min(west, x), Math.max(east, x), Math.min(north, y), Math.max(south, y)];
    for (let row = Math.max(0, y - GAP); row <= Math.min(height - 1, y + GAP); row++) {
      for (let column = Math.max(0, x - GAP); column <= Math.min(width - 1, x + GAP); column++) {
        const pixel = row * width + column;
        if (left[pixel] === 0) continue;
        pixels.push(pixel);
        cover.push(left[pixel]);
        left[pixel] = 0;
      }
    }
  }
  const box = { x: west, y: north, width: east - west + 1, height: south - north + 1 };
  return { x: sumX / mass, y: sumY / mass, mass, box, pixels, cover };
}

/** The largest thing in front of the background, with a preference for one at the place of the `last`. */
export function locate(frame: Frame, background: Background, last?: Sighting): Sighting | undefined {
  const left = foreground(frame, background);
  let [best, bestScore]: [Sighting | undefined, number] = [undefined, 0];
  for (let seed = 0; seed < left.length; seed++) {
    if (left[seed] < 0.5) continue;
    const patch = takePatch(left, seed, frame.width);
    const score = patch.mass * (last && isNear(patch, last) ? LOYALTY : 1);
    if (patch.mass >= LEAST_MASS && score > bestScore) [best, bestScore] = [patch, score];
  }
  return best;
}

/** Whether two sightings in successive frames can be of one thing. */
export function isNear(a: Pick<Sighting, "x" | "y" | "box">, b: Pick<Sighting, "x" | "y" | "box">): boolean {
  return Math.hypot(a.x - b.x, a.y - b.y) <= 1.5 * Math.max(a.box.width, a.box.height, b.box.width, b.box.height);
}

/** Follows one figure through successive frames. Anything of less than `leastMass` pixels does not count. */
export function track(frames: readonly Frame[], background: Background, leastMass = 0): (Sighting | undefined)[] {
  let last: Sighting | undefined;
  return frames.map((frame) => {
    const found = locate(frame, background, last);
    last =
      found && found.mass >= leastMass && found.mass <= MOST_SHARE * frame.width * frame.height ? found : undefined;
    return last;
  });
}
