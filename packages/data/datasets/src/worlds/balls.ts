import type { Random } from "@reverie/tensor";
import { ARENA, contact, type Disc, filmDiscs, pairs, scatter } from "./discs.js";
import { clamp, randomVelocity, type Scene, SPEED } from "./scene.js";

/** Short enough that balls meet within half a pixel of their edges. */
const SUBSTEPS = 16;

interface Ball extends Disc {
  vx: number;
  vy: number;
}

function roll(ball: Ball): void {
  if (Math.abs(ball.vx) / SUBSTEPS > (ball.vx > 0 ? ARENA.high - ball.x : ball.x - ARENA.low)) ball.vx *= -1;
  if (Math.abs(ball.vy) / SUBSTEPS > (ball.vy > 0 ? ARENA.high - ball.y : ball.y - ARENA.low)) ball.vy *= -1;
  ball.x += ball.vx / SUBSTEPS;
  ball.y += ball.vy / SUBSTEPS;
}

/** Adds to a ball's velocity, then brings its speed back into range, so that none stalls or races. */
function kick(ball: Ball, dx: number, dy: number): void {
  const heading = Math.atan2(ball.vy + dy, ball.vx + dx);
  const speed = clamp(Math.hypot(ball.vx + dx, ball.vy + dy), SPEED.slowest, SPEED.fastest);
  ball.vx = speed * Math.cos(heading);
  ball.vy = speed * Math.sin(heading);
}

/** Equal masses swap their speeds along the line between their centres. */
function collide(first: Ball, second: Ball): void {
  const { overlap, nx, ny } = contact(first, second);
  const closing = (first.vx - second.vx) * nx + (first.vy - second.vy) * ny;
  if (overlap < 0 || closing <= 0) return;
  kick(first, -closing * nx, -closing * ny);
  kick(second, closing * nx, closing * ny);
}

/** Two or three balls that bounce off the walls and each other. Nothing is random after the first frame. */
export function balls(random: Random, frames: number): Scene {
  const all = scatter(random, 2 + random.integer(2)).map((place): Ball => {
    const [vx, vy] = randomVelocity(random);
    return { x: place.x, y: place.y, vx, vy };
  });
  const meetings = pairs(all);
  return filmDiscs(random, all, frames, () => {
    for (let step = 0; step < SUBSTEPS; step++) {
      for (const ball of all) roll(ball);
      for (const [first, second] of meetings) collide(first, second);
    }
  });
}
