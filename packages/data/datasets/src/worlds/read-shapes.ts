import type { Frame } from "@reverie/media";
import { CAPTION_PARTS, type Caption, type Motion, type Shape } from "./captions.js";
import { COLORS, type Color, clamp, type Outline, PALETTE, SIDE, SPEED } from "./scene.js";
import { OUTLINES, TURN_PER_FRAME } from "./shapes.js";

/** Every colour of the palette, and the mark, has a channel at least this dark. */
const FULL_INK = 255 - 40;
/** Fainter ink is noise. */
const FAINTEST = 0.1;
/** The world's shapes cover 40 to 212 square units. Less than half of that is a speck, and twice as much a flood. */
const AREA = { least: 20, most: 424 };
/** How far a colour may be from the palette's, whose own colours are 255 or more apart. */
const COLOR_TOLERANCE = 70;
/** The least overlap (intersection over union) with an outline. A circle and a square of one area have 0.83. */
const LEAST_OVERLAP = 0.86;
/** The share of the frames that must show the same colour, or the same shape. */
const AGREEMENT = 0.75;
/** The outlines are tried at this many angles, over a turn that takes each to itself. */
const ANGLES = 12;
const SYMMETRY: Readonly<Record<Shape, number>> = { circle: 0, square: Math.PI / 2, triangle: (2 * Math.PI) / 3 };
/** The brightest channel of a pixel is below this only on the mark. */
const MARK_LEVEL = 140;

/** A pixel that is not white, in the world's units. */
interface Dot {
  readonly x: number;
  readonly y: number;
  /** How much of it is covered, from 0 to 1. */
  readonly ink: number;
  readonly rgb: Uint8Array;
}

/** What one frame shows. */
interface Sighting {
  readonly x: number;
  readonly y: number;
  readonly area: number;
  /** Of the mark about the centre, clockwise; undefined without a mark. */
  readonly angle?: number;
  readonly color?: Color;
  readonly shape?: Shape;
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const changes = (values: readonly number[]): number[] => values.slice(1).map((value, i) => value - values[i]);

function dotsOf({ data, width }: Frame): Dot[] {
  const unit = SIDE / width;
  const dots: Dot[] = [];
  for (let pixel = 0; 3 * pixel < data.length; pixel++) {
    const at = 3 * pixel;
    const ink = Math.min(1, (255 - Math.min(data[at], data[at + 1], data[at + 2])) / FULL_INK);
    if (ink < FAINTEST) continue;
    dots.push({ x: (pixel % width) * unit, y: Math.floor(pixel / width) * unit, ink, rgb: data.subarray(at, at + 3) });
  }
  return dots;
}

function centreOf(dots: readonly Dot[], weigh: (dot: Dot) => number): { x: number; y: number; mass: number } {
  const mass = sum(dots.map(weigh));
  const mean = (axis: "x" | "y"): number => sum(dots.map((dot) => weigh(dot) * dot[axis])) / mass;
  return { x: mean("x"), y: mean("y"), mass };
}

/** The palette's colour that most of the covered pixels have. */
function colorOf(dots: readonly Dot[]): Color | undefined {
  const covered = dots.filter(({ ink }) => ink > 0.8);
  return COLORS.find((color) => {
    const isNear = ({ rgb }: Dot): boolean =>
      Math.hypot(...PALETTE[color].map((level, channel) => level - rgb[channel])) < COLOR_TOLERANCE;
    return covered.filter(isNear).length > covered.length / 2;
  });
}

function areaOf({ distance, reach }: Outline): number {
  const step = reach / 50;
  let inside = 0;
  for (let u = -reach; u < reach; u += step) for (let v = -reach; v < reach; v += step) inside += +(distance(u, v) < 0);
  return inside * step * step;
}

const areas = new Map<Shape, number>();

/** The best overlap of the ink with a shape of the same area and centre, at any angle. */
function overlap(dots: readonly Dot[], shape: Shape, { x, y, area }: Sighting, unit: number): number {
  const outline = OUTLINES[shape];
  const own = areas.get(shape) ?? areaOf(outline);
  areas.set(shape, own);
  const scale = Math.sqrt(area / own);
  let best = 0;
  for (let turn = 0; turn < (SYMMETRY[shape] > 0 ? ANGLES : 1); turn++) {
    const angle = (turn * SYMMETRY[shape]) / ANGLES;
    const [cos, sin] = [Math.cos(angle) / scale, Math.sin(angle) / scale];
    let shared = 0;
    for (const dot of dots) {
      const distance = outline.distance((dot.x - x) * cos + (dot.y - y) * sin, (dot.y - y) * cos - (dot.x - x) * sin);
      shared += Math.min(dot.ink, clamp(0.5 - (distance * scale) / unit, 0, 1)) * unit * unit;
    }
    best = Math.max(best, shared / (2 * area - shared));
  }
  return best;
}

function sight(frame: Frame): Sighting | undefined {
  const [dots, unit] = [dotsOf(frame), SIDE / frame.width];
  const { x, y, mass } = centreOf(dots, ({ ink }) => ink);
  const place = { x, y, area: mass * unit * unit };
  if (place.area < AREA.least || place.area > AREA.most) return undefined;
  const mark = centreOf(dots, ({ rgb }) => Math.max(0, MARK_LEVEL - Math.max(...rgb)));
  const isOffCentre = Math.hypot(mark.x - x, mark.y - y) > 1;
  const [fit] = CAPTION_PARTS.shapes
    .map((shape) => ({ shape, overlap: overlap(dots, shape, place, unit) }))
    .sort((a, b) => b.overlap - a.overlap);
  return {
    ...place,
    angle: isOffCentre ? Math.atan2(mark.y - y, mark.x - x) : undefined,
    color: colorOf(dots),
    shape: fit.overlap >= LEAST_OVERLAP ? fit.shape : undefined,
  };
}

/** Clockwise from the right. */
const HEADINGS: readonly Motion[] = [
  "moving right",
  "moving diagonally down-right",
  "moving down",
  "moving diagonally down-left",
  "moving left",
  "moving diagonally up-left",
  "moving up",
  "moving diagonally up-right",
];

function pathMotion(xs: readonly number[], ys: readonly number[]): Motion | undefined {
  const [dx, dy] = [changes(xs), changes(ys)];
  const length = sum(dx.map((step, i) => Math.hypot(step, dy[i])));
  if (Math.hypot(sum(dx), sum(dy)) > 0.85 * length) {
    return HEADINGS.at(Math.round(Math.atan2(sum(dy), sum(dx)) / (Math.PI / 4)));
  }
  const [axis, steps, across] =
    sum(dx.map(Math.abs)) > sum(dy.map(Math.abs))
      ? (["horizontally", dx, dy] as const)
      : (["vertically", dy, dx] as const);
  if (sum(across.map(Math.abs)) > 0.4 * sum(steps.map(Math.abs))) return undefined;
  // Hovering at a turning point is no turn of its own.
  const moves = steps.filter((step) => Math.abs(step) > SPEED.slowest / 4);
  const turns = changes(moves.map(Math.sign)).filter((change) => change !== 0).length;
  if (turns >= 0.75 * (steps.length - 1)) return `zigzagging ${axis}`;
  const comesBack = Math.abs(sum(steps)) < 0.5 * length;
  return comesBack && turns >= 1 && turns <= Math.ceil(steps.length / 8) ? `bouncing ${axis}` : undefined;
}

/** A clip moves, turns or changes size. It must do one of them at half the world's rate or more, and not the others. */
function motionOf(seen: readonly Sighting[]): Motion | undefined {
  const steps = seen.length - 1;
  const [xs, ys] = [seen.map(({ x }) => x), seen.map(({ y }) => y)];
  const [dx, dy] = [changes(xs), changes(ys)];
  const speed = sum(dx.map((step, i) => Math.hypot(step, dy[i]))) / steps / SPEED.slowest;
  const angles = seen.flatMap(({ angle }) => angle ?? []);
  const turning =
    sum(changes(angles).map((turn) => Math.atan2(Math.sin(turn), Math.cos(turn)))) / steps / TURN_PER_FRAME;
  const doublings = Math.log2(seen[steps].area / seen[0].area) / 2;
  const found: (Motion | undefined)[] = [];
  if (speed > 0.5) found.push(pathMotion(xs, ys));
  if (Math.abs(turning) > 0.5) found.push(turning > 0 ? "rotating clockwise" : "rotating counter-clockwise");
  if (Math.abs(doublings) > 0.5) found.push(doublings > 0 ? "expanding" : "shrinking");
  return found.length === 1 ? found[0] : undefined;
}

/**
 * Says from pixels alone what a true or a generated clip of `shapes` shows. A part that is not clearly one of the
 * world's is left out. Motion needs five frames or more, with the shape in view in each.
 */
export function readShapes(frames: readonly Frame[]): Caption {
  const seen = frames.flatMap((frame) => sight(frame) ?? []);
  const agreed = <Part>(parts: readonly (Part | undefined)[]): Part | undefined =>
    parts.find((part) => parts.filter((other) => other === part).length >= AGREEMENT * frames.length);
  return {
    color: agreed(seen.map(({ color }) => color)),
    shape: agreed(seen.map(({ shape }) => shape)),
    motion: seen.length === frames.length && frames.length >= 5 ? motionOf(seen) : undefined,
  };
}
