import { type Frame, resizeFrame } from "@reverie/media";
import { randomKey } from "@reverie/tensor";

const SIDE = 7;
const PATCHES = 4096;
const DIRECTIONS = 32;
const SMALLEST = 16;

/** The patches' projections on fixed random directions, each list sorted. */
function projections(pictures: readonly Frame[]): Float32Array[] {
  const { width, height } = pictures[0];
  const side = Math.min(SIDE, width, height);
  const random = randomKey(0).fold("patches").random();
  const directions = Array.from({ length: DIRECTIONS }, () => {
    const direction = Float32Array.from({ length: 3 * side * side }, () => random.normal());
    const length = Math.hypot(...direction);
    return direction.map((value) => value / length / 255);
  });
  const lists = directions.map(() => new Float32Array(PATCHES));
  const patch = new Float32Array(3 * side * side);
  for (let n = 0; n < PATCHES; n++) {
    const [left, top] = [random.integer(width - side + 1), random.integer(height - side + 1)];
    for (let row = 0; row < side; row++) {
      const from = 3 * ((top + row) * width + left);
      patch.set(pictures[n % pictures.length].data.subarray(from, from + 3 * side), 3 * side * row);
    }
    for (const [d, direction] of directions.entries()) {
      let sum = 0;
      for (let i = 0; i < patch.length; i++) sum += patch[i] * direction[i];
      lists[d][n] = sum;
    }
  }
  return lists.map((list) => list.sort());
}

/**
 * The sliced Wasserstein distance between the patches of two sets of pictures, at each halving of their size (after
 * Karras et al., 2018). It needs no trained network, and a blur or a single repeated picture scores badly.
 */
export function patchDistance(first: readonly Frame[], second: readonly Frame[]): number {
  const gaps: number[] = [];
  let { width, height } = first[0];
  do {
    const [a, b] = [first, second].map((set) => projections(set.map((frame) => resizeFrame(frame, { width, height }))));
    gaps.push(...a.map((list, d) => list.reduce((sum, value, n) => sum + Math.abs(value - b[d][n]), 0) / PATCHES));
    [width, height] = [width >> 1, height >> 1];
  } while (Math.min(width, height) >= SMALLEST);
  return gaps.reduce((sum, gap) => sum + gap) / gaps.length;
}
