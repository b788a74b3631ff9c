import type { Random } from "@reverie/tensor";
import { circle } from "./outlines.js";
import { COLORS, PALETTE, type Pose, pickDistinct, RADIUS, type Scene, SIDE, solid } from "./scene.js";
import { FLOOR } from "./texture.js";

export interface Disc {
  x: number;
  y: number;
}

/** Where a disc's centre can be. */
export const ARENA = { low: RADIUS, high: SIDE - RADIUS };

/** Random places at which no two discs touch. */
export function scatter(random: Random, count: number): Disc[] {
  const discs: Disc[] = [];
  while (discs.length < count) {
    const disc = { x: random.uniform(ARENA.low, ARENA.high), y: random.uniform(ARENA.low, ARENA.high) };
    if (discs.every((other) => contact(disc, other).overlap < -1)) discs.push(disc);
  }
  return discs;
}

export function pairs<T>(items: readonly T[]): (readonly [T, T])[] {
  return items.flatMap((first, index) => items.slice(index + 1).map((second) => [first, second] as const));
}

/** How deep two discs are in each other (negative when apart), and the direction from the first to the second. */
export function contact(first: Disc, second: Disc): { overlap: number; nx: number; ny: number } {
  const [dx, dy] = [second.x - first.x, second.y - first.y];
  const distance = Math.sqrt(dx * dx + dy * dy);
  return { overlap: 2 * RADIUS - distance, nx: dx / distance, ny: dy / distance };
}

/** Records discs of different colours on the floor, calling `advance` to move them between frames. */
export function filmDiscs(random: Random, discs: readonly Disc[], frames: number, advance: () => void): Scene {
  const colors = pickDistinct(random, COLORS, discs.length);
  const paths = discs.map((): Pose[] => []);
  for (let frame = 0; frame < frames; frame++) {
    for (const [index, { x, y }] of discs.entries()) paths[index].push({ x, y });
    advance();
  }
  const sprites = paths.map((poses, i) => ({ outline: circle(RADIUS), paint: solid(PALETTE[colors[i]]), poses }));
  return { backdrop: FLOOR, sprites, labels: { colors } };
}
