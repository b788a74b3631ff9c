import { InputError, type TaskOptions } from "@reverie/base";
import type { Frame, Point } from "@reverie/media/frames";
import { type Grid, gridSide } from "../config.js";
import type { Zwm } from "../zwm.js";
import { type Factual, factual } from "./factual.js";
import { intoMiddleSquare } from "./frames.js";
import { blockPairs } from "./perturb.js";

/** The left columns of the boxes along the top and the bottom, of 32, for each seed of the published probe. */
const COLUMNS = [
  "0 8 16 24 | 8 12 24 28",
  "0 4 8 | 12 20 24 28",
  "0 4 8 | 8 16 28",
  "8 16 28 | 0 4 12 16",
  "0 16 20 | 0 4 20 28",
  "0 8 16 20 28 | 0 4 12 20",
  "0 4 8 12 16 | 20 24 28",
  "0 8 12 20 | 4 8 16",
].map((row) => row.split(" | ").map((columns) => columns.split(" ").map(Number)));
const PUBLISHED_SIDE = 32;

export const PHYSICS_SEEDS: number = COLUMNS.length;

export interface PhysicsOptions extends TaskOptions {
  /** From 0 (the default) to 7. */
  readonly seed?: number;
  /** Side of a box, in patches. Default: an eighth of the frame. */
  readonly box?: number;
  readonly gap?: number;
}

/** The patches of a box on `point`, which is in the model's pixels, and of some along the top and bottom edges. */
export function physicsPatches(point: Point, grid: Grid, options: PhysicsOptions = {}): number[] {
  const side = gridSide(grid);
  const { seed = 0, box = Math.ceil(side / 8) } = options;
  if (!COLUMNS[seed]) throw new InputError(`seed: the probe has no seed ${seed}; give 0 to ${COLUMNS.length - 1}`);
  if (!Number.isInteger(box) || box < 1 || box > side)
    throw new InputError(`box: give 1 to ${side} patches, not ${box}`);
  const cell = (pixels: number): number => Math.floor(pixels / grid.patchSize - box / 2);
  const edges = COLUMNS[seed].flatMap((columns, edge) =>
    columns.map((column) => ({ x: Math.floor((column * side) / PUBLISHED_SIDE), y: edge * (side - box) })),
  );
  const pairs = [{ x: cell(point.x), y: cell(point.y) }, ...edges].flatMap((at) => blockPairs(at, at, box, grid));
  return [...new Set(pairs.map(([patch]) => patch))];
}

/** Shows the model only what happened at one point of `after`, such as a hand, to see whether it expects the rest. */
export async function physics(
  model: Zwm,
  before: Frame,
  after: Frame,
  point: Point,
  options: PhysicsOptions = {},
): Promise<Factual> {
  const visible = physicsPatches(intoMiddleSquare(point, after, model.config), model.config, options);
  return factual(model, before, after, { ...options, visible });
}
