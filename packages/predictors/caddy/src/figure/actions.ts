import { mean, quantile, spreadEvenly } from "@reverie/base";
import type { Point } from "@reverie/media";
import { randomKey } from "@reverie/tensor";

const ROUNDS = 20;
const RESTARTS = 8;
const MOST_MOVES = 4000;
/** Longer moves than this share of all are shortened, so that no action is spent on rare leaps. */
const ORDINARY = 0.95;
/** Free clusters replace the compass where they leave less than this share of its error. */
const CLEARLY_BETTER = 0.5;

const length = ({ x, y }: Point): number => Math.hypot(x, y);
const scaled = ({ x, y }: Point, factor: number): Point => ({ x: x * factor, y: y * factor });
const gap = (a: Point, b: Point): number => (a.x - b.x) ** 2 + (a.y - b.y) ** 2;

/** The index of the centre that is nearest to a move. */
export function nearest(move: Point, centres: readonly Point[]): number {
  return centres.reduce((best, centre, k) => (gap(move, centre) < gap(move, centres[best]) ? k : best), 0);
}

/** One round of k-means. A centre that no move is nearest to stays. */
function recentre(moves: readonly Point[], centres: readonly Point[]): Point[] {
  const groups = centres.map((): Point[] => []);
  for (const move of moves) groups[nearest(move, centres)].push(move);
  return groups.map((group, k) =>
    group.length > 0 ? { x: mean(group.map(({ x }) => x)), y: mean(group.map(({ y }) => y)) } : centres[k],
  );
}

/** Even directions, opposite ones side by side, then rest: of five, left, right, up, down and stay. */
function compass(count: number): Point[] {
  const ring = count === 2 || count === 4 ? count : count - 1;
  return Array.from({ length: count }, (_, k) => {
    const turns = ring % 2 === 0 ? Math.floor(k / 2) / ring + (k % 2) / 2 : k / ring;
    return scaled({ x: Math.cos(2 * Math.PI * turns), y: Math.sin(2 * Math.PI * turns) }, k < ring ? -1 : 0);
  });
}

/** k-means whose centres keep to the compass's rays, so that a key moves the figure straight. */
function guidedCentres(moves: readonly Point[], count: number, speed: number): Point[] {
  const rays = compass(count);
  let centres = rays.map((ray) => scaled(ray, speed));
  for (let round = 0; round < ROUNDS; round++) {
    centres = recentre(moves, centres).map(({ x, y }, k) => scaled(rays[k], x * rays[k].x + y * rays[k].y));
  }
  return centres;
}

/** k-means from the seeds of k-means++ (Arthur and Vassilvitskii, 2007). */
function freeCentres(moves: readonly Point[], count: number, restart: number): Point[] {
  const random = randomKey(restart).random();
  let centres = [moves[random.integer(moves.length)]];
  while (centres.length < count) {
    const gaps = moves.map((move) => gap(move, centres[nearest(move, centres)]));
    let left = random.uniform() * mean(gaps) * gaps.length;
    const drawn = moves.find((_, i) => {
      left -= gaps[i];
      return left <= 0;
    });
    centres.push(drawn ?? moves[0]);
  }
  for (let round = 0; round < ROUNDS; round++) centres = recentre(moves, centres);
  return centres;
}

/**
 * Clusters a figure's moves into actions. Where it goes every way alike, any rotation of the clusters fits as well as
 * another, so those along the compass are preferred: they suit arrow keys.
 */
export function discoverActions(measured: readonly Point[], count: number): Point[] {
  const lengths = measured.map(length);
  const most = quantile(lengths, ORDINARY) || quantile(lengths, 1);
  const moves = spreadEvenly(measured, MOST_MOVES).map((move) => scaled(move, Math.min(1, most / length(move)) || 0));
  const error = (centres: readonly Point[]): number =>
    mean(moves.map((move) => gap(move, centres[nearest(move, centres)])));
  const guided = guidedCentres(moves, count, 0.7 * most);
  const [free] = Array.from({ length: RESTARTS }, (_, restart) => freeCentres(moves, count, restart)).sort(
    (a, b) => error(a) - error(b),
  );
  // Errors far below a move's length are noise in the measurement, whichever clusters have them.
  const noise = (0.15 * most) ** 2;
  // A compass that is only a little askew is still preferred, so it is judged after one free round.
  return error(free) + noise < CLEARLY_BETTER * (error(recentre(moves, guided)) + noise) ? free : guided;
}
