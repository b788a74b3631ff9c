import type { TaskOptions } from "@reverie/base";
import { type Box, cropFrame, type Frame, type Point, resizeFrame } from "@reverie/media/frames";
import type { Grid } from "../config.js";
import type { FlowSettings } from "../options.js";
import type { Zwm } from "../zwm.js";
import { type Field, peakOf } from "./compare.js";
import { type FlowRecipe, flowRecipe, usualThreshold } from "./flow-recipes.js";
import { intoMiddleSquare, requireInside, requireSameSize, squareOf } from "./frames.js";
import { Prober } from "./prober.js";

const ZOOM = 0.75;

export interface FlowOptions extends FlowSettings, TaskOptions {
  /** Frames between the two, for the rotary variant. */
  readonly gap?: number;
  /** Sees each look at each point: the first, then one for each zoom. */
  readonly onLook?: (look: Look) => void;
}

/** Where a point went, in pixels of the second frame. */
export interface FlowPoint extends Point {
  readonly occluded: boolean;
  /** How strongly the spot showed in the prediction, as if it had full amplitude. */
  readonly score: number;
}

export interface Look {
  /** The index of the point. */
  readonly point: number;
  readonly zoom: number;
  /** These three are at the model's size, like `heat` and `peak`. */
  readonly first: Frame;
  readonly perturbed: Frame;
  readonly second: Frame;
  readonly heat: Field;
  readonly peak: Point;
  /** The answer so far, and that of each mask alone, in pixels of the second frame. */
  readonly answer: Point;
  readonly byMask: readonly Point[];
}

/** A picture, and the part of the original frame that it shows. */
interface View {
  readonly frame: Frame;
  readonly region: Box;
}

const toOriginal = ({ frame, region }: View, { x, y }: Point): Point => ({
  x: region.x + (x * region.width) / frame.width,
  y: region.y + (y * region.height) / frame.height,
});

const toView = ({ frame, region }: View, { x, y }: Point): Point => ({
  x: ((x - region.x) * frame.width) / region.width,
  y: ((y - region.y) * frame.height) / region.height,
});

/** A box of a view, at the model's size. */
function enlarge(view: View, box: Box, grid: Grid): View {
  const { frame, region } = view;
  const size = { width: (box.width * region.width) / frame.width, height: (box.height * region.height) / frame.height };
  return {
    frame: resizeFrame(cropFrame(frame, box), squareOf(grid), "bicubic"),
    region: { ...toOriginal(view, box), ...size },
  };
}

/** The next window around a point of the original. A frame that is not square gives its largest square first. */
function zoomIn(view: View, centre: Point, { zoomStride }: FlowRecipe, grid: Grid): View {
  const { width, height } = view.frame;
  const side = width === height ? Math.max(1, Math.floor(ZOOM ** zoomStride * width)) : Math.min(width, height);
  const { x, y } = toView(view, centre);
  // A whole pixel may come back from the original's coordinates a hair too low.
  const start = (middle: number, length: number): number =>
    Math.min(Math.trunc(Math.max(middle + 1e-9 - (side >> 1), 0)), length - side);
  return enlarge(view, { x: start(x, width), y: start(y, height), width: side, height: side }, grid);
}

/** The view that the first zoom cuts from, and the model's first look. */
function openingViews(frame: Frame, { squish }: FlowRecipe, grid: Grid): { full: View; first: View } {
  const { width, height } = frame;
  const whole = { frame, region: { x: 0, y: 0, width, height } };
  if (squish) return { full: whole, first: enlarge(whole, whole.region, grid) };
  const side = Math.min(width, height);
  const middle = enlarge(whole, { x: (width - side) >> 1, y: (height - side) >> 1, width: side, height: side }, grid);
  return { full: middle, first: middle };
}

/** As `flow`, a point at a time. */
export async function* flowOfEach(
  model: Zwm,
  from: Frame,
  to: Frame,
  points: readonly Point[],
  options: FlowOptions = {},
): AsyncGenerator<FlowPoint> {
  const { config } = model;
  const recipe = flowRecipe(options);
  const { threshold = usualThreshold(config) } = recipe;
  requireSameSize(from, to);
  requireInside(points, from);
  if (!recipe.squish) for (const point of points) intoMiddleSquare(point, from, config);
  const prober = new Prober(model, recipe, options);
  const opening = [from, to].map((frame) => openingViews(frame, recipe, config));

  async function follow(query: Point, point: number): Promise<FlowPoint> {
    let [early, late] = opening.map(({ first }) => first);
    for (let zoom = 0; ; zoom++) {
      const [first, second] = [early.frame, late.frame];
      const { score, heats, ...seen } = await prober.look(first, second, toView(early, query), zoom);
      const answer = toOriginal(late, seen.peak);
      if (options.onLook) {
        const byMask = heats.map((heat) => toOriginal(late, peakOf(heat)));
        options.onLook({ point, zoom, first, second, ...seen, answer, byMask });
      }
      if (zoom === recipe.zooms) return { ...answer, occluded: score < threshold, score };
      early = zoomIn(zoom === 0 ? opening[0].full : early, query, recipe, config);
      late = zoomIn(zoom === 0 ? opening[1].full : late, answer, recipe, config);
    }
  }

  for (const [index, query] of points.entries()) yield await follow(query, index);
}

/** Where points of one frame go in another. Both may have any size, so long as it is the same. */
export async function flow(
  model: Zwm,
  from: Frame,
  to: Frame,
  points: readonly Point[],
  options: FlowOptions = {},
): Promise<FlowPoint[]> {
  const found: FlowPoint[] = [];
  for await (const point of flowOfEach(model, from, to, points, options)) {
    found.push(point);
    options.onProgress?.({ task: "following points", done: found.length, total: points.length });
  }
  return found;
}
