import type { Point, Size } from "@reverie/media/frames";
import { type Prediction, withHoles } from "./predict.js";

/** One number for each pixel. */
export interface Field extends Size {
  /** [H, W] */
  readonly data: Float32Array;
}

export interface Difference {
  /** The length of each pixel's change in colour, in normalised units; zero on visible patches. */
  readonly heat: Field;
  /** The largest change of any pixel, summed over its channels. */
  readonly strength: number;
}

/** Where two predictions differ. Without a second, the first is itself a change, as from `differentiate`. */
export function compare(changed: Prediction, clean?: Prediction): Difference {
  const { resolution } = changed.grid;
  const after = withHoles(changed);
  const before = clean ? withHoles(clean) : new Float32Array(after.length);
  const data = new Float32Array(resolution ** 2);
  let strength = 0;
  for (let pixel = 0, at = 0; pixel < data.length; pixel++, at += 3) {
    const red = after[at] - before[at];
    const green = after[at + 1] - before[at + 1];
    const blue = after[at + 2] - before[at + 2];
    data[pixel] = Math.sqrt(red * red + green * green + blue * blue);
    strength = Math.max(strength, Math.abs(red) + Math.abs(green) + Math.abs(blue));
  }
  return { heat: { width: resolution, height: resolution, data }, strength };
}

export function meanField(fields: readonly Field[]): Field {
  const data = new Float32Array(fields[0].data.length);
  for (const field of fields) for (let i = 0; i < data.length; i++) data[i] += field.data[i] / fields.length;
  return { ...fields[0], data };
}

/** The first of the highest pixels. */
export function peakOf({ width, data }: Field): Point {
  let best = 0;
  for (let i = 1; i < data.length; i++) if (data[i] > data[best]) best = i;
  return { x: best % width, y: Math.floor(best / width) };
}

/** The peak to a fraction of a pixel: the centre of what stands above half its height, within `reach` of it. */
export function centreOfPeak(field: Field, reach: number): Point {
  const { width, height, data } = field;
  const peak = peakOf(field);
  const floor = data[peak.y * width + peak.x] / 2;
  let [mass, sumX, sumY] = [0, 0, 0];
  for (let y = Math.max(0, peak.y - reach); y <= Math.min(height - 1, peak.y + reach); y++) {
    for (let x = Math.max(0, peak.x - reach); x <= Math.min(width - 1, peak.x + reach); x++) {
      const weight = Math.max(0, data[y * width + x] - floor);
      mass += weight;
      sumX += weight * x;
      sumY += weight * y;
    }
  }
  return mass > 0 ? { x: sumX / mass, y: sumY / mass } : peak;
}

/** The mean of 8 × 8 pixels, from 3 before each to 4 after it, mirrored at the edges. */
export function blurField({ width, height, data }: Field): Field {
  const mirror = (at: number, length: number): number => length - 1 - Math.abs(length - 1 - Math.abs(at));
  const smear = (values: Float32Array, stride: number, length: number): Float32Array =>
    values.map((_, i) => {
      const at = Math.floor(i / stride) % length;
      let sum = 0;
      for (let offset = -3; offset <= 4; offset++) sum += values[i + (mirror(at + offset, length) - at) * stride];
      return sum / 8;
    });
  return { width, height, data: smear(smear(data, 1, width), width, height) };
}
