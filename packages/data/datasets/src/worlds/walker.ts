import type { Random } from "@reverie/tensor";
import { box, circle, moved, union } from "./outlines.js";
import { COLORS, PALETTE, type Pose, pick, type Scene, SIDE, solid } from "./scene.js";
import { FLOOR } from "./texture.js";

export const WALKER_ACTIONS = ["stay", "left", "right", "up", "down"] as const;

const STRIDE = 2;
const STEPS = { stay: [0, 0], left: [-1, 0], right: [1, 0], up: [0, -1], down: [0, 1] } as const;
/** In each frame, the chance of drawing the action anew. */
const CHANGE_CHANCE = 0.35;

/** A head on a body, placed so that the centre of its area is the origin. */
const FIGURE = union(moved(circle(2.8), 0, -4.1), moved(box(4.6, 3.4, 2), 0, 1.6));
const MARGIN = 7;

function step({ x, y }: Pose, action: number): Pose {
  const [dx, dy] = STEPS[WALKER_ACTIONS[action]];
  return { x: x + STRIDE * dx, y: y + STRIDE * dy };
}

function isInView({ x, y }: Pose): boolean {
  return Math.min(x, y) >= MARGIN && Math.max(x, y) <= SIDE - MARGIN;
}

/** One figure moved by hidden actions. It never walks into a wall, so an action always has its effect. */
export function walker(random: Random, frames: number): Scene {
  const color = pick(random, COLORS);
  const poses: Pose[] = [{ x: random.uniform(MARGIN, SIDE - MARGIN), y: random.uniform(MARGIN, SIDE - MARGIN) }];
  const actions: number[] = [];
  let action = 0;
  for (let frame = 0; frame < frames - 1; frame++) {
    if (frame === 0 || random.uniform() < CHANGE_CHANCE) action = random.integer(WALKER_ACTIONS.length);
    while (!isInView(step(poses[frame], action))) action = random.integer(WALKER_ACTIONS.length);
    actions.push(action);
    poses.push(step(poses[frame], action));
  }
  const figure = { outline: FIGURE, paint: solid(PALETTE[color]), poses };
  return { backdrop: FLOOR, sprites: [figure], labels: { colors: [color], actions } };
}
