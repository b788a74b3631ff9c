import type { Frame, Point } from "@reverie/media/frames";
import type { Zwm } from "../zwm.js";
import { type FlowOptions, flow } from "./flow.js";

export interface DepthPoint extends Point {
  /** Pixels that the point shifts between the views. Nearer things shift more. */
  readonly disparity: number;
  readonly occluded: boolean;
}

/** The relative depth of points of one view, given a second from a camera that has slid sideways. */
export async function depth(
  model: Zwm,
  view: Frame,
  other: Frame,
  points: readonly Point[],
  options: FlowOptions = {},
): Promise<DepthPoint[]> {
  const ends = await flow(model, view, other, points, options);
  return points.map(({ x, y }, i) => {
    return { x, y, disparity: Math.hypot(ends[i].x - x, ends[i].y - y), occluded: ends[i].occluded };
  });
}
