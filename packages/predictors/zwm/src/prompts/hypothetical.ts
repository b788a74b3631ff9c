import { InputError, roundToEven, type TaskOptions } from "@reverie/base";
import type { Frame, Point } from "@reverie/media/frames";
import type { Grid } from "../config.js";
import type { Zwm } from "../zwm.js";
import { intoMiddleSquare, middleSquare } from "./frames.js";
import { blockPairs, heldCorners, movePatches, type PatchPair } from "./perturb.js";
import { type Prediction, predict } from "./predict.js";

/** One that ends where it starts holds that place still. */
export interface Move {
  readonly from: Point;
  readonly to: Point;
}

export interface HypotheticalOptions extends TaskOptions {
  /** Side of the square of patches that a move carries. Default 2. */
  readonly block?: number;
  /** Whether a point is the middle of its square (the default) or, as in the original, its top left corner. */
  readonly centred?: boolean;
  /** Hold the frame's corners, so that a move is not taken for the camera's. Default true; the original does not. */
  readonly steady?: boolean;
  readonly gap?: number;
}

/** The patches that moves in the model's pixels carry or hold. */
export function movedPatches(moves: readonly Move[], grid: Grid, options: HypotheticalOptions = {}): PatchPair[] {
  const { block = 2, centred = true, steady = true } = options;
  if (!Number.isInteger(block) || block < 1 || block > grid.resolution / grid.patchSize) {
    throw new InputError(`block: ${block} is no number of patches; give 1 to ${grid.resolution / grid.patchSize}`);
  }
  const cell = (pixels: number): number => roundToEven(pixels / grid.patchSize);
  const moved = moves.flatMap(({ from, to }) => {
    if (!centred)
      return blockPairs({ x: cell(from.x), y: cell(from.y) }, { x: cell(to.x), y: cell(to.y) }, block, grid);
    // Rounding the shift, and not each end, keeps it within half a patch of what was asked.
    const back = (block * grid.patchSize - 1) / 2;
    const start = { x: cell(from.x - back), y: cell(from.y - back) };
    return blockPairs(start, { x: start.x + cell(to.x - from.x), y: start.y + cell(to.y - from.y) }, block, grid);
  });
  if (moved.length === 0)
    throw new InputError("no patch is moved; give a move that starts and ends well inside the image");
  return steady ? [...heldCorners(moved, grid), ...moved] : moved;
}

/** What the frame's middle square would look like if the things at some points moved. Points are in the frame's pixels. */
export async function hypothetical(
  model: Zwm,
  frame: Frame,
  moves: readonly Move[],
  options: HypotheticalOptions = {},
): Promise<Prediction> {
  const { config } = model;
  const place = (point: Point): Point => intoMiddleSquare(point, frame, config);
  const placed = moves.map(({ from, to }) => ({ from: place(from), to: place(to) }));
  const prompt = movePatches(middleSquare(frame, config), movedPatches(placed, config, options), config);
  return (await predict(model, [{ ...prompt, gap: options.gap }], options))[0];
}
