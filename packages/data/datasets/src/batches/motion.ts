import { type Flow, stillFlow } from "@reverie/flow";
import { type Size, sameSize } from "@reverie/media";
import type { Preprocessing } from "../types.js";
import { place } from "./placement.js";

const INVERSION_ROUNDS = 4;

function flowOf(size: Size, shift: (x: number, y: number, axis: 0 | 1) => number): Flow {
  const flow = stillFlow(size);
  let i = 0;
  for (const axis of [0, 1] as const) {
    for (let y = 0; y < size.height; y++) for (let x = 0; x < size.width; x++) flow.data[i++] = shift(x, y, axis);
  }
  return flow;
}

/** One component of the flow between pixels, held constant past the edges. */
function shiftAt({ width, height, data }: Flow, x: number, y: number, axis: 0 | 1): number {
  const column = Math.min(Math.max(x, 0), width - 1);
  const row = Math.min(Math.max(y, 0), height - 1);
  const [across, down] = [column % 1, row % 1];
  const corner = (axis * height + Math.floor(row)) * width + Math.floor(column);
  const along = (i: number): number => (across > 0 ? data[i] + across * (data[i + 1] - data[i]) : data[i]);
  return down > 0 ? along(corner) * (1 - down) + along(corner + width) * down : along(corner);
}

/** A stored flow covers the whole source frame at a resolution of its own, and counts in its own pixels. */
export function placeFlow(flow: Flow, native: Size, preprocessing: Preprocessing): Flow {
  const { size } = preprocessing;
  const { from, to } = place(native, preprocessing);
  if (sameSize(from, native) && sameSize(to, size) && sameSize(flow, size)) return flow;
  // The flow's pixels in one of the source's, and in one of the output's.
  const [perX, perY] = [flow.width / native.width, flow.height / native.height];
  const steps = [(perX * from.width) / to.width, (perY * from.height) / to.height];
  return flowOf(size, (x, y, axis) => {
    if (x < to.x || y < to.y || x >= to.x + to.width || y >= to.y + to.height) return 0;
    const column = from.x * perX + (x + 0.5 - to.x) * steps[0] - 0.5;
    const row = from.y * perY + (y + 0.5 - to.y) * steps[1] - 0.5;
    return shiftAt(flow, column, row, axis) / steps[axis];
  });
}

/** The motion of `first` and then `second`. */
export function chainFlows(first: Flow, second: Flow): Flow {
  return flowOf(first, (x, y, axis) => {
    const [dx, dy] = [shiftAt(first, x, y, 0), shiftAt(first, x, y, 1)];
    return (axis === 0 ? dx : dy) + shiftAt(second, x + dx, y + dy, axis);
  });
}

/** The motion back. Where several pixels land on one, the fastest is taken to be in front. */
export function reverseFlow(flow: Flow): Flow {
  const { width, height, data } = flow;
  const area = width * height;
  // Smooth motion is inverted by iteration, which also fills what the motion uncovers.
  let back = stillFlow(flow);
  for (let round = 0; round < INVERSION_ROUNDS; round++) {
    const guess = back;
    back = flowOf(flow, (x, y, axis) => -shiftAt(flow, x + shiftAt(guess, x, y, 0), y + shiftAt(guess, x, y, 1), axis));
  }
  // Iteration cannot find an object that arrives on still background, so each pixel is also carried forward.
  for (let i = 0; i < area; i++) {
    const [dx, dy] = [data[i], data[area + i]];
    const [x, y] = [Math.round((i % width) + dx), Math.round(Math.floor(i / width) + dy)];
    if (x < 0 || y < 0 || x >= width || y >= height) continue;
    const target = y * width + x;
    if (Math.hypot(dx, dy) > Math.hypot(back.data[target], back.data[area + target]) + 0.5) {
      back.data[target] = -dx;
      back.data[area + target] = -dy;
    }
  }
  return back;
}

export function mirrorFlow(flow: Flow): Flow {
  return flowOf(flow, (x, y, axis) => (axis === 0 ? -1 : 1) * shiftAt(flow, flow.width - 1 - x, y, axis));
}
