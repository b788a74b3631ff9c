import { InputError } from "@reverie/base";
import type { Frame } from "@reverie/media";
import { PATCH, PatchSearch, type Shift } from "./patch.js";
import { brightness, components, type Plane, resizeFlow, resizePlane, sample, stillFlow } from "./plane.js";
import type { Flow } from "./types.js";

const STRIDE = PATCH / 2;
/** Starts this close, in pixels, lead to the same match. */
const SAME_START = 0.1;
const STILL: Shift = { x: 0, y: 0 };

export function requirePair(from: Frame, to: Frame): void {
  if (from.width === to.width && from.height === to.height) return;
  const sizes = `${from.width}x${from.height} and ${to.width}x${to.height}`;
  throw new InputError(`flow needs two frames of one size, not ${sizes}; scale one of them`);
}

/**
 * Dense inverse search (Kroeger, Timofte, Dai and Van Gool, 2016), without its variational refinement.
 * From coarse to fine, overlapping patches are found in the second frame, then blended into a field.
 */
export function estimateFlow(from: Frame, to: Frame): Flow {
  requirePair(from, to);
  const size = { width: Math.max(PATCH, from.width), height: Math.max(PATCH, from.height) };
  return resizeFlow(coarseToFine(resizePlane(brightness(from), size), resizePlane(brightness(to), size)), from);
}

function coarseToFine(from: Plane, to: Plane): Flow {
  const half = { width: Math.ceil(from.width / 2), height: Math.ceil(from.height / 2) };
  const coarsest = Math.min(half.width, half.height) < 2 * PATCH;
  const guess = coarsest
    ? stillFlow(from)
    : resizeFlow(coarseToFine(resizePlane(from, half), resizePlane(to, half)), from);
  const search = new PatchSearch(from, to);
  const corners = { lefts: patchStarts(from.width), tops: patchStarts(from.height) };
  return blend(search, corners, findPatches(search, corners, guess));
}

interface Corners {
  readonly lefts: readonly number[];
  readonly tops: readonly number[];
}

function patchStarts(length: number): number[] {
  const count = Math.ceil((length - PATCH) / STRIDE) + 1;
  return Array.from({ length: count }, (_, index) => Math.min(index * STRIDE, length - PATCH));
}

/** Each patch's shift, row by row. */
function findPatches(search: PatchSearch, { lefts, tops }: Corners, guess: Flow): Shift[] {
  const [guessX, guessY] = components(guess);
  const middle = (PATCH - 1) / 2;
  const shifts = tops.flatMap((top) =>
    lefts.map((left) => ({
      x: sample(guessX, left + middle, top + middle),
      y: sample(guessY, left + middle, top + middle),
    })),
  );
  // Coarse levels smear motion across outlines. Two opposite sweeps let a patch start from a neighbour's shift
  // where that fits better, or from rest, which is right for most of a fixed camera's picture.
  for (const direction of [1, -1]) {
    for (let index = direction > 0 ? 0 : shifts.length - 1; index >= 0 && index < shifts.length; index += direction) {
      search.select(lefts[index % lefts.length], tops[Math.floor(index / lefts.length)]);
      const neighbours = [index - direction, index - direction * lefts.length].map((at) => shifts[at] ?? STILL);
      shifts[index] = search.refine(bestStart(search, shifts[index], [...neighbours, STILL]));
    }
  }
  return shifts;
}

function bestStart(search: PatchSearch, own: Shift, others: readonly Shift[]): Shift {
  let best = own;
  let lowest: number | undefined;
  for (const other of others) {
    if (Math.abs(other.x - best.x) + Math.abs(other.y - best.y) < SAME_START) continue;
    lowest ??= search.compare(own);
    const cost = search.compare(other);
    if (cost < lowest) [best, lowest] = [other, cost];
  }
  return best;
}

/** Each pixel takes the mean shift of the patches over it, weighted by how well each explains that pixel. */
function blend(search: PatchSearch, { lefts, tops }: Corners, shifts: readonly Shift[]): Flow {
  const flow = stillFlow(search.from);
  const [{ data: shiftX }, { data: shiftY }] = components(flow);
  const weights = new Float32Array(shiftX.length);
  for (const [index, shift] of shifts.entries()) {
    const [left, top] = [lefts[index % lefts.length], tops[Math.floor(index / lefts.length)]];
    search.select(left, top);
    search.compare(shift);
    for (let y = 0, i = 0; y < PATCH; y++) {
      for (let x = 0, at = (top + y) * flow.width + left; x < PATCH; x++, at++) {
        const weight = 1 / Math.max(1, Math.abs(search.residual[i++]));
        shiftX[at] += weight * shift.x;
        shiftY[at] += weight * shift.y;
        weights[at] += weight;
      }
    }
  }
  for (let at = 0; at < weights.length; at++) {
    shiftX[at] /= weights[at];
    shiftY[at] /= weights[at];
  }
  return flow;
}
