// Whether a YODA moves the puck that is dragged in a fresh frame, and only that one. Pucks are found from pixels alone.
// node bench/dist/pucks.js MODEL [--clips N] [--seed N] [--set KEY=VALUE]… [--picture FILE.png]
import { parseArgs } from "node:util";
import { mean, settingsFromAssignments } from "@reverie/base";
import { locateBalls, renderClip, worldKey } from "@reverie/datasets";
import { clipsToTensor, drawArrow, type Frame } from "@reverie/media";
import { loadPredictor } from "@reverie/models";
import { type Random, randomKey } from "@reverie/tensor";
import type { Move } from "@reverie/yoda";
import { continued, framesOf, writeRows } from "./discs.js";

const FRAMES = 6;
const SIDE = 64;
const RADIUS = SIDE / 12;
const SPEED = { slowest: 1, fastest: 3 };
/** A shove must be able to carry the other puck this far. */
const SHOVE = 4;
const ATTEMPTS = 20;
const PICTURED = 5;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    clips: { type: "string", default: "256" },
    // `synth:pucks` is seed 0, so any other gives frames that neither training nor validation saw.
    seed: { type: "string", default: "1" },
    set: { type: "string", multiple: true, default: [] },
    picture: { type: "string" },
  },
});
const model = await loadPredictor(positionals[0] ?? "checkpoints/yoda");
const sampling = settingsFromAssignments(flags.set).value;
const key = randomKey(Number(flags.seed));

type Point = readonly [number, number];
const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
const along = ({ x, y, dx, dy }: Move, frames: number): Point => [x + frames * dx, y + frames * dy];
const inArena = (point: Point): boolean => point.every((at) => at >= RADIUS && at <= SIDE - 1 - RADIUS);
const touches = (move: Move, puck: Point): boolean =>
  Array.from({ length: 4 * FRAMES + 1 }, (_, i) => along(move, i / 4)).some(
    (at) => distance(at, puck) < 2 * RADIUS + 1,
  );

function push([x, y]: Point, heading: number, random: Random): Move {
  const speed = random.uniform(SPEED.slowest, SPEED.fastest);
  return { x, y, dx: speed * Math.cos(heading), dy: speed * Math.sin(heading) };
}

/** A drag of the first puck in any direction, which meets no wall and no other puck. */
function freeDrag([first, ...others]: readonly Point[], random: Random): Move | undefined {
  const move = push(first, random.uniform(0, 2 * Math.PI), random);
  return inArena(along(move, FRAMES)) && !others.some((puck) => touches(move, puck)) ? move : undefined;
}

/** A drag of the first puck straight into the second, which has room to give way. */
function shovingDrag([first, second, third]: readonly Point[], random: Random): Move | undefined {
  const move = push(first, Math.atan2(second[1] - first[1], second[0] - first[0]), random);
  const speed = Math.hypot(move.dx, move.dy);
  const carried = FRAMES * speed - (distance(first, second) - 2 * RADIUS);
  const shoved = { ...move, x: second[0], y: second[1] };
  const isClear = inArena(along(shoved, carried / speed)) && !touches(move, third) && !touches(shoved, third);
  return carried >= SHOVE && isClear ? move : undefined;
}

interface Trial {
  readonly move: Move;
  readonly clip: Frame[];
  /** How far each puck went; nothing for one that is lost. */
  readonly shifts: (Point | undefined)[];
}

async function trials(plan: typeof freeDrag, isSteered = true): Promise<Trial[]> {
  const done: Trial[] = [];
  for (let i = 0; done.length < Number(flags.clips); i++) {
    const world = renderClip("pucks", worldKey(Number(flags.seed), "test", i), { frames: 1, size: SIDE });
    const random = key.fold("drag").fold(i).random();
    const move = Array.from({ length: ATTEMPTS }, () => plan(world.labels.positions[0], random)).find(Boolean);
    if (!move) continue;
    const opening = [framesOf(world)];
    const request = { ...sampling, frames: FRAMES, key: key.fold(i), moves: isSteered ? [move] : undefined };
    const [clip] = await continued(opening, model.rollout(clipsToTensor(opening), request));
    const [before, after] = [clip[0], clip[FRAMES]].map(locateBalls);
    const shifts = (world.labels.colors ?? []).map((color): Point | undefined => {
      const [from, to] = [before[color], after[color]];
      return from && to && [to[0] - from[0], to[1] - from[1]];
    });
    done.push({ move, clip, shifts });
  }
  return done;
}

/** A lost puck counts against the model everywhere: as not moving where it should, and as far off where it should not. */
function obedience(all: readonly Trial[]): Record<string, number> {
  const lengthOf = (shift: Point): number => Math.hypot(...shift);
  const own = all.map(({ move: { dx, dy }, shifts: [shift = [0, 0] as const] }) => ({
    cosine: (shift[0] * dx + shift[1] * dy) / (lengthOf(shift) * Math.hypot(dx, dy) || 1),
    ratio: lengthOf(shift) / (FRAMES * Math.hypot(dx, dy)),
  }));
  const untouched = all.flatMap(({ shifts }) => shifts.slice(1).map((shift) => (shift ? lengthOf(shift) : SIDE / 2)));
  return {
    cosine: mean(own.map(({ cosine }) => cosine)),
    distanceRatio: mean(own.map(({ ratio }) => ratio)),
    ratiosInRange: mean(own.map(({ ratio }) => Number(ratio >= 0.5 && ratio <= 1.5))),
    untouchedPixels: mean(untouched),
    untouchedUnderOnePixel: mean(untouched.map((pixels) => Number(pixels < 1))),
    lost: mean(all.flatMap(({ shifts }) => shifts.map((shift) => Number(!shift)))),
  };
}

const [dragged, shoving] = [await trials(freeDrag), await trials(shovingDrag)];
const carried = shoving.map(({ move: { dx, dy }, shifts: [, shift] }) =>
  shift ? (shift[0] * dx + shift[1] * dy) / Math.hypot(dx, dy) : 0,
);
console.log(
  JSON.stringify({
    dragged: obedience(dragged),
    uncontrolled: obedience(await trials(freeDrag, false)),
    shoved: { pixels: mean(carried), overTwoPixels: mean(carried.map((pixels) => Number(pixels > 2))) },
    protocol: { clips: Number(flags.clips), seed: Number(flags.seed), frames: FRAMES, ...sampling },
  }),
);

const pictured = [dragged, shoving].flatMap((all) => all.slice(0, PICTURED));
await writeRows(
  flags.picture,
  pictured.map(({ move, clip: [first, ...rest] }) => {
    const [x, y] = along(move, FRAMES);
    return [drawArrow(first, move, { x, y }), ...rest];
  }),
);
