import type { Random } from "@reverie/tensor";
import type { Point, WorldLabels } from "./types.js";

/** Scenes are squares of this many units, so a unit is a pixel at the default size. */
export const SIDE = 64;
/** Balls and pucks are a sixth of the frame across. */
export const RADIUS = SIDE / 12;
/** Units a frame. */
export const SPEED = { slowest: 1, fastest: 3 };

export type Rgb = readonly [number, number, number];

export const COLORS = ["red", "green", "blue"] as const;
export type Color = (typeof COLORS)[number];
export const PALETTE: Readonly<Record<Color, Rgb>> = { red: [230, 40, 40], green: [40, 210, 40], blue: [40, 40, 240] };

export interface Pose {
  readonly x: number;
  readonly y: number;
  /** Radians, clockwise on screen. */
  readonly angle?: number;
  readonly scale?: number;
}

/** Writes the colour at a point of an object's own coordinates into `rgb`. */
export type Paint = (u: number, v: number, rgb: Float32Array) => void;

export interface Outline {
  /** Signed distance from the edge, negative inside. */
  readonly distance: (u: number, v: number) => number;
  /** No point is further from the centre than this. */
  readonly reach: number;
}

export interface Sprite {
  readonly outline: Outline;
  readonly paint: Paint;
  /** One for each frame. */
  readonly poses: readonly Pose[];
}

/** What a world's simulation gives the renderer. Pictures, flows, masks and positions all derive from it. */
export interface Scene {
  readonly backdrop: Paint;
  /** How far the backdrop moves each frame, if it does. */
  readonly drift?: Point;
  /** Furthest first. */
  readonly sprites: readonly Sprite[];
  readonly labels: Omit<WorldLabels, "positions">;
}

export function solid([red, green, blue]: Rgb): Paint {
  return (_u, _v, rgb) => {
    rgb[0] = red;
    rgb[1] = green;
    rgb[2] = blue;
  };
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

export function pick<T>(random: Random, choices: readonly T[]): T {
  return choices[random.integer(choices.length)];
}

export function pickDistinct<T>(random: Random, choices: readonly T[], count: number): T[] {
  return Array.from(random.permutation(choices.length).subarray(0, count), (index) => choices[index]);
}

/** A velocity at one of the worlds' speeds. */
export function randomVelocity(random: Random, heading = random.uniform(0, 2 * Math.PI)): Point {
  const speed = random.uniform(SPEED.slowest, SPEED.fastest);
  return [speed * Math.cos(heading), speed * Math.sin(heading)];
}

/**
 * Puts a path at a random place that keeps all of it in view. On one too long for that, the object leaves
 * and comes back from the other side, jumping only while it is out of sight.
 */
export function placePath(random: Random, path: readonly Pose[], reach: number): Pose[] {
  const place = (offsets: readonly number[]): number[] => {
    const lowest = reach - offsets.reduce((a, b) => Math.min(a, b));
    const highest = SIDE - reach - offsets.reduce((a, b) => Math.max(a, b));
    const start = clamp(random.uniform(lowest, highest), reach, SIDE - reach);
    const margin = reach + SPEED.fastest;
    const period = SIDE + 2 * margin;
    return offsets.map((offset) => start + offset - period * Math.floor((start + offset + margin) / period));
  };
  const [xs, ys] = [place(path.map(({ x }) => x)), place(path.map(({ y }) => y))];
  return path.map((pose, frame) => ({ ...pose, x: xs[frame], y: ys[frame] }));
}
