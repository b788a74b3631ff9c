import type { Random } from "@reverie/tensor";
import { ARENA, contact, type Disc, filmDiscs, pairs, scatter } from "./discs.js";
import { clamp, pick, randomVelocity, type Scene, SPEED } from "./scene.js";
import type { Point } from "./types.js";

/** For each free puck in each frame. */
const PUSH_CHANCE = 0.08;
/** The share of pushes that aim at another puck. Random headings alone would seldom show a shove. */
const AIMED_SHARE = 0.4;
const PUSH_FRAMES = { fewest: 3, most: 10 };
const SHOVE_ROUNDS = 4;
const SLACK = 0.05;

interface Puck extends Disc {
  velocity: Point;
  /** Frames for which it is still pushed. */
  pushed: number;
}

function startPush(random: Random, puck: Puck, all: readonly Puck[]): void {
  const others = all.filter((other) => other !== puck);
  const target = pick(random, others);
  const aim = Math.atan2(target.y - puck.y, target.x - puck.x) + random.uniform(-0.3, 0.3);
  puck.velocity = randomVelocity(random, random.uniform() < AIMED_SHARE ? aim : undefined);
  puck.pushed = PUSH_FRAMES.fewest + random.integer(PUSH_FRAMES.most - PUSH_FRAMES.fewest + 1);
}

/** A wall ends a push. */
function slide(puck: Puck, dx: number, dy: number): void {
  const [x, y] = [puck.x + dx, puck.y + dy];
  puck.x = clamp(x, ARENA.low, ARENA.high);
  puck.y = clamp(y, ARENA.low, ARENA.high);
  if (puck.x !== x || puck.y !== y) puck.pushed = 0;
}

/** Parts two pucks. The one that has moved less in this frame gives way. */
function shove(first: Puck, second: Puck, travelled: (puck: Puck) => number): void {
  const [driver, driven] = travelled(first) >= travelled(second) ? [first, second] : [second, first];
  const { overlap, nx, ny } = contact(driver, driven);
  if (overlap > 0) slide(driven, overlap * nx, overlap * ny);
}

function advance(all: readonly Puck[]): void {
  const before = all.map(({ x, y }) => ({ x, y }));
  const travelled = (puck: Puck): number => {
    const { x, y } = before[all.indexOf(puck)];
    return Math.hypot(puck.x - x, puck.y - y);
  };
  for (const puck of all.filter(({ pushed }) => pushed > 0)) {
    puck.pushed--;
    slide(puck, ...puck.velocity);
  }
  const meetings = pairs(all);
  for (let round = 0; round < SHOVE_ROUNDS; round++) {
    for (const [first, second] of meetings) shove(first, second, travelled);
  }
  // Pucks that are jammed against a wall or each other stay where they were, and are let go.
  const stuck = meetings.some(([first, second]) => contact(first, second).overlap > SLACK);
  if (stuck || all.some((puck) => travelled(puck) > SPEED.fastest)) {
    for (const [index, puck] of all.entries()) Object.assign(puck, before[index], { pushed: 0 });
  }
}

/** Three pucks that move only while they are pushed or shoved, so the pushes decide all that happens. */
export function pucks(random: Random, frames: number): Scene {
  const all = scatter(random, 3).map(({ x, y }): Puck => ({ x, y, velocity: [0, 0], pushed: 0 }));
  return filmDiscs(random, all, frames, () => {
    for (const puck of all) if (puck.pushed === 0 && random.uniform() < PUSH_CHANCE) startPush(random, puck, all);
    if (all.every(({ pushed }) => pushed === 0)) startPush(random, pick(random, all), all);
    advance(all);
  });
}
