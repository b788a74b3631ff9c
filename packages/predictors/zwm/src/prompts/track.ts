import { InputError } from "@reverie/base";
import type { Frame, Point } from "@reverie/media/frames";
import { usualGap } from "../config.js";
import type { Zwm } from "../zwm.js";
import { type FlowOptions, type FlowPoint, flow } from "./flow.js";
import { requireInside } from "./frames.js";

export interface TrackOptions extends Omit<FlowOptions, "gap" | "onLook"> {
  /** Frames after which a visible point is taken up again from where it has got to. Default: the usual training gap. */
  readonly hop?: number;
}

export interface TrackedFrame {
  readonly frame: Frame;
  readonly points: readonly Omit<FlowPoint, "score">[];
}

/** Follows points of the first frame through a video. An occluded point is sought from where it was last taken up. */
export async function* track(
  model: Zwm,
  frames: Iterable<Frame> | AsyncIterable<Frame>,
  points: readonly Point[],
  options: TrackOptions = {},
): AsyncGenerator<TrackedFrame> {
  const { hop = usualGap(model.config), onProgress, ...rest } = options;
  if (!(hop >= 1)) throw new InputError(`hop: ${hop} is no number of frames; give 1 or more`);
  const [shortest, longest] = model.config.gap;
  let anchors: { frame: Frame; time: number; point: Point }[] = [];
  let time = 0;
  for await (const frame of frames) {
    if (time === 0) {
      requireInside(points, frame);
      anchors = points.map((point) => ({ frame, time, point }));
    }
    const found = points.map(({ x, y }) => ({ x, y, occluded: false }));
    for (const since of new Set(time === 0 ? [] : anchors.map((anchor) => anchor.time))) {
      const indices = [...anchors.keys()].filter((i) => anchors[i].time === since);
      const starts = indices.map((i) => anchors[i].point);
      const gap = Math.max(shortest, Math.min(longest, time - since));
      const ends = await flow(model, anchors[indices[0]].frame, frame, starts, { ...rest, gap });
      for (const [n, { x, y, occluded }] of ends.entries()) {
        found[indices[n]] = { x, y, occluded };
        if (!occluded && time - since >= hop) anchors[indices[n]] = { frame, time, point: { x, y } };
      }
    }
    time++;
    onProgress?.({ task: "tracking", done: time });
    yield { frame, points: found };
  }
}
