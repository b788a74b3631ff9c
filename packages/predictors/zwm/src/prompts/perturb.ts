import type { Frame, Point } from "@reverie/media/frames";
import { type Grid, gridSide } from "../config.js";
import { toFrame } from "../pixels.js";
import { copyPatch, type Prompt } from "./predict.js";

/** This many deviations out, a spot adds less than one level. */
const SPOT_REACH = 4;

export interface Spot {
  /** Its deviation in pixels. Default 2. */
  readonly sigma?: number;
  /** Levels of 255 added at its centre; a negative one darkens. Default 255. */
  readonly amplitude?: number;
}

/** A copy of the frame with a Gaussian spot on it. */
export function perturb(frame: Frame, point: Point, { sigma = 2, amplitude = 255 }: Spot = {}): Frame {
  const { width, height } = frame;
  const data = Uint8Array.from(frame.data);
  const reach = SPOT_REACH * sigma;
  for (let y = Math.max(0, Math.ceil(point.y - reach)); y < Math.min(height, point.y + reach); y++) {
    for (let x = Math.max(0, Math.ceil(point.x - reach)); x < Math.min(width, point.x + reach); x++) {
      const added = Math.trunc(amplitude * Math.exp(-((x - point.x) ** 2 + (y - point.y) ** 2) / (2 * sigma ** 2)));
      for (let at = 3 * (y * width + x), c = 0; c < 3; c++, at++)
        data[at] = Math.max(0, Math.min(255, data[at] + added));
    }
  }
  return { width, height, data };
}

/** A patch of the first frame, and where the second shows it. One that is held maps to itself. */
export type PatchPair = readonly [source: number, destination: number];

/** A prompt whose second frame shows only these patches of the first. Of two with one destination, the last counts. */
export function movePatches(frame: Frame, pairs: readonly PatchPair[], grid: Grid): Prompt {
  const second = toFrame(new Float32Array(3 * grid.resolution ** 2), grid);
  for (const [source, destination] of pairs) copyPatch(frame, source, second, destination, grid);
  return { first: frame, second, visible: [...new Set(pairs.map(([, destination]) => destination))] };
}

/** The pairs that carry a square of patches from one top left cell to another, less those with an end off the grid. */
export function blockPairs(from: Point, to: Point, block: number, grid: Grid): PatchPair[] {
  const side = gridSide(grid);
  const pairs: PatchPair[] = [];
  for (let i = 0; i < block; i++) {
    for (let j = 0; j < block; j++) {
      const ends = [from.x + i, from.y + j, to.x + i, to.y + j];
      if (ends.every((cell) => cell >= 0 && cell < side))
        pairs.push([ends[1] * side + ends[0], ends[3] * side + ends[2]]);
    }
  }
  return pairs;
}

/** The 2 × 2 patches in each corner, held so that the camera seems still. Those that touch a moved one are left out. */
export function heldCorners(moved: readonly PatchPair[], grid: Grid): PatchPair[] {
  const side = gridSide(grid);
  const touch = (a: number, b: number): boolean =>
    Math.abs((a % side) - (b % side)) <= 1 && Math.abs(Math.floor(a / side) - Math.floor(b / side)) <= 1;
  const corners = [0, side - 2].flatMap((y) => [0, side - 2].map((x) => ({ x, y })));
  return corners
    .flatMap((corner) => blockPairs(corner, corner, 2, grid))
    .filter(([held]) => !moved.flat().some((patch) => touch(patch, held)));
}
