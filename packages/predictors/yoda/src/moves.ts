import { InputError } from "@reverie/base";
import type { PredictorInput } from "@reverie/contracts";
import { type Random, type Tensor, tensor } from "@reverie/tensor";

type Size = PredictorInput["size"];

/** What is at `x, y` goes `dx, dy` further by the next frame. In pixels; the top left one is 0, 0, and y points down. */
export interface Move {
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
}

export const isInside = ({ x, y }: Pick<Move, "x" | "y">, { width, height }: Size): boolean =>
  x >= -0.5 && y >= -0.5 && x < width - 0.5 && y < height - 0.5;

export const formatMove = ({ x, y, dx, dy }: Move): string => `${x},${y},${dx},${dy}`;

/** `place` names the flag or field in messages. */
export function requireMoves(moves: readonly Move[], size: Size, place: string): void {
  const { width, height } = size;
  for (const move of moves) {
    const at = `${place}: ${formatMove(move)}`;
    if (![move.x, move.y, move.dx, move.dy].every(Number.isFinite)) {
      throw new InputError(`${at} is no move; give x, y, dx and dy as numbers`);
    }
    if (!isInside(move, size)) {
      const remedy = `give x from 0 to ${width - 1} and y from 0 to ${height - 1}`;
      throw new InputError(`${at} starts outside the ${width}x${height} frame; ${remedy}`);
    }
    if (Math.abs(move.dx) >= width || Math.abs(move.dy) >= height) {
      throw new InputError(`${at} crosses the whole ${width}x${height} frame at once; give dx, dy in pixels a frame`);
    }
  }
}

/** The moves at a later frame of a drag, where each point has gone along. One that has left the frame is let go. */
export function advance(moves: readonly Move[], frames: number, size: Size): Move[] {
  return moves
    .map(({ x, y, dx, dy }) => ({ x: x + frames * dx, y: y + frames * dy, dx, dy }))
    .filter((move) => isInside(move, size));
}

/** The moves of each sample -> [B, 3, H, W]: dx, dy and 1 at their pixels, and zeros elsewhere */
export function controlOf(samples: readonly (readonly Move[])[], { width, height }: Size): Tensor {
  const plane = width * height;
  const values = new Float32Array(samples.length * 3 * plane);
  for (const [b, moves] of samples.entries()) {
    for (const { x, y, dx, dy } of moves) {
      const at = 3 * b * plane + Math.round(y) * width + Math.round(x);
      [values[at], values[at + plane], values[at + 2 * plane]] = [dx, dy, 1];
    }
  }
  return tensor(values, [samples.length, 3, height, width]);
}

/** The move at one pixel, y·W + x, of a flow [2, H, W]. */
export function moveAt(flow: Float32Array, pixel: number, width: number): Move {
  return { x: pixel % width, y: Math.floor(pixel / width), dx: flow[pixel], dy: flow[flow.length / 2 + pixel] };
}

export const speedOf = ({ dx, dy }: Pick<Move, "dx" | "dy">): number => Math.hypot(dx, dy);

/** Draws different pixels of a flow [2, H, W], each as likely as it is fast. Where too few move, still ones follow. */
export function flowSampler(flow: Float32Array, width: number): (count: number, random: Random) => Move[] {
  const plane = flow.length / 2;
  const [moving, speeds]: number[][] = [[], []];
  for (let pixel = 0; pixel < plane; pixel++) {
    const speed = Math.sqrt(flow[pixel] ** 2 + flow[plane + pixel] ** 2);
    if (speed > 0 && Number.isFinite(speed)) speeds[moving.push(pixel) - 1] = speed;
  }
  const total = speeds.reduce((sum, speed) => sum + speed, 0);
  return (count, random) => {
    const drawn = new Set<number>();
    const left = speeds.slice();
    for (let rest = total; drawn.size < Math.min(count, moving.length); ) {
      let threshold = random.uniform(0, rest);
      let chosen = -1;
      for (let i = 0; i < left.length && (threshold >= 0 || chosen < 0); i++) {
        threshold -= left[i];
        if (left[i] > 0) chosen = i;
      }
      drawn.add(moving[chosen]);
      rest -= left[chosen];
      left[chosen] = 0;
    }
    while (drawn.size < Math.min(count, plane)) drawn.add(random.integer(plane));
    return [...drawn].map((pixel) => moveAt(flow, pixel, width));
  };
}

/** Moves that are nearer than this share of the frame, and whose headings' cosine is larger, say the same. */
const ALIKE = { distance: 0.28, cosine: 0.5 };

/** Leaves out each move that a faster one nearby makes too: another point of the same thing, or of one that it shoves. */
export function thinned(moves: readonly Move[], { width, height }: Size): Move[] {
  const isAlike = (a: Move, b: Move): boolean =>
    Math.hypot(a.x - b.x, a.y - b.y) < ALIKE.distance * Math.min(width, height) &&
    a.dx * b.dx + a.dy * b.dy > ALIKE.cosine * speedOf(a) * speedOf(b);
  const kept: Move[] = [];
  for (const move of moves.toSorted((a, b) => speedOf(b) - speedOf(a))) {
    if (!kept.some((other) => isAlike(move, other))) kept.push(move);
  }
  return kept;
}
