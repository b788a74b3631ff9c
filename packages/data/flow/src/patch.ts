import { type Plane, sample, slope } from "./plane.js";

export const PATCH = 8;
const AREA = PATCH * PATCH;
const ITERATIONS = 12;
/** A step this short, in pixels, ends the search. */
const CONVERGED = 0.02;
/** Added to the Hessian's diagonal, so that a flat patch stays put and an edge does not slide along itself. */
const DAMPING = AREA / 2;

export interface Shift {
  readonly x: number;
  readonly y: number;
}

/** Looks for one patch of the first frame at a time in the second. Its buffers serve every patch. */
export class PatchSearch {
  /** The second frame minus the first, at the shift last given to `compare`. */
  readonly residual = new Float32Array(AREA);
  readonly #template = new Float32Array(AREA);
  readonly #slopeX = new Float32Array(AREA);
  readonly #slopeY = new Float32Array(AREA);
  readonly #slopes: readonly [Plane, Plane];
  #left = 0;
  #top = 0;

  constructor(
    readonly from: Plane,
    readonly to: Plane,
  ) {
    this.#slopes = [slope(from, 1, 0), slope(from, 0, 1)];
  }

  select(left: number, top: number): void {
    this.#left = left;
    this.#top = top;
    copyPatch(this.from, left, top, this.#template);
  }

  /** The sum of squared differences at a shift, less what a change in brightness explains. */
  compare(shift: Shift): number {
    const { residual } = this;
    const template = this.#template;
    warpPatch(this.to, this.#left + shift.x, this.#top + shift.y, residual);
    let sum = 0;
    let squares = 0;
    for (let i = 0; i < AREA; i++) {
      const difference = residual[i] - template[i];
      residual[i] = difference;
      sum += difference;
      squares += difference * difference;
    }
    return squares - (sum * sum) / AREA;
  }

  /** Gauss-Newton from `start`. Linearising the first frame, not the second, keeps the Hessian fixed. */
  refine(start: Shift): Shift {
    const slopeX = centre(copyPatch(this.#slopes[0], this.#left, this.#top, this.#slopeX));
    const slopeY = centre(copyPatch(this.#slopes[1], this.#left, this.#top, this.#slopeY));
    const xx = dot(slopeX, slopeX) + DAMPING;
    const yy = dot(slopeY, slopeY) + DAMPING;
    const xy = dot(slopeX, slopeY);
    const determinant = xx * yy - xy * xy;
    let best = start;
    let lowest = this.compare(start);
    for (let iteration = 0; iteration < ITERATIONS; iteration++) {
      const pullX = dot(slopeX, this.residual);
      const pullY = dot(slopeY, this.residual);
      const stepX = (yy * pullX - xy * pullY) / determinant;
      const stepY = (xx * pullY - xy * pullX) / determinant;
      if (stepX * stepX + stepY * stepY < CONVERGED ** 2) break;
      const next = { x: best.x - stepX, y: best.y - stepY };
      const cost = this.compare(next);
      if (cost >= lowest) break;
      best = next;
      lowest = cost;
    }
    // A patch that has left its own outline has matched something else.
    return Math.abs(best.x - start.x) + Math.abs(best.y - start.y) > PATCH ? start : best;
  }
}

function copyPatch({ width, data }: Plane, left: number, top: number, patch: Float32Array): Float32Array {
  for (let y = 0, i = 0; y < PATCH; y++) {
    for (let x = 0, at = (top + y) * width + left; x < PATCH; x++) patch[i++] = data[at++];
  }
  return patch;
}

/** The patch whose corner lies between pixels. */
function warpPatch(plane: Plane, left: number, top: number, patch: Float32Array): void {
  const { width, height, data } = plane;
  if (left < 0 || top < 0 || left + PATCH >= width || top + PATCH >= height) {
    for (let i = 0; i < AREA; i++) patch[i] = sample(plane, left + (i % PATCH), top + Math.floor(i / PATCH));
    return;
  }
  // Away from the border, all pixels share their four weights.
  const across = left - (left | 0);
  const down = top - (top | 0);
  for (let y = 0, i = 0; y < PATCH; y++) {
    let at = ((top | 0) + y) * width + (left | 0);
    let before = data[at] + down * (data[at + width] - data[at]);
    for (let x = 0; x < PATCH; x++) {
      at++;
      const after = data[at] + down * (data[at + width] - data[at]);
      patch[i++] = before + across * (after - before);
      before = after;
    }
  }
}

function centre(patch: Float32Array): Float32Array {
  let sum = 0;
  for (let i = 0; i < AREA; i++) sum += patch[i];
  for (let i = 0; i < AREA; i++) patch[i] -= sum / AREA;
  return patch;
}

function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < AREA; i++) sum += a[i] * b[i];
  return sum;
}
