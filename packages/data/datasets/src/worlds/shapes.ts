import type { Random } from "@reverie/tensor";
import { CAPTION_PARTS, type Motion, parseCaption, type Shape, shortWording } from "./captions.js";
import { box, circle, moved, triangle } from "./outlines.js";
import {
  clamp,
  type Outline,
  PALETTE,
  type Paint,
  type Pose,
  pick,
  placePath,
  type Rgb,
  type Scene,
  SIDE,
  SPEED,
  solid,
} from "./scene.js";
import { mix } from "./texture.js";

export const OUTLINES: Readonly<Record<Shape, Outline>> = {
  circle: circle(5.8),
  square: box(5.1, 5.1),
  triangle: triangle(8),
};
const WHITE = solid([255, 255, 255]);
const MARK = moved(circle(1.6), 0, -3);
const MARK_SHADE = 15;
export const TURN_PER_FRAME = (15 * Math.PI) / 180;
/** Frames after which a bounce turns back at the latest. */
const LONGEST_LEG = 12;

/** A path from the origin, for a clip of `steps` + 1 frames and with `room` units to move in. */
type Mover = (random: Random, steps: number, room: number) => (frame: number) => Pose;

/** As slow as it must be to stay in view, if any of the worlds' speeds is. */
function travel(dx: number, dy: number): Mover {
  return (random, steps, room) => {
    const length = Math.hypot(dx, dy);
    const speed = random.uniform(SPEED.slowest, clamp((room * length) / steps, SPEED.slowest, SPEED.fastest));
    return (frame) => ({ x: (frame * speed * dx) / length, y: (frame * speed * dy) / length });
  };
}

/** Back and forth along an axis, starting either way and turning every `leg(steps)` frames. */
function shuttle(dx: number, dy: number, leg: (steps: number) => number, slowest: number): Mover {
  return (random, steps) => {
    const speed = random.uniform(slowest, SPEED.fastest) * pick(random, [-1, 1]);
    const turn = leg(steps);
    return (frame) => {
      const offset = speed * (turn - Math.abs((frame % (2 * turn)) - turn));
      return { x: offset * dx, y: offset * dy };
    };
  };
}

function bounce(dx: number, dy: number): Mover {
  return shuttle(dx, dy, (steps) => clamp(Math.ceil(steps / 2), 2, LONGEST_LEG), SPEED.slowest);
}

/** Turns at every frame, so it needs the faster speeds to be seen. */
function zigzag(dx: number, dy: number): Mover {
  return shuttle(dx, dy, () => 1, (SPEED.slowest + SPEED.fastest) / 2);
}

function spin(direction: number): Mover {
  return () => (frame) => ({ x: 0, y: 0, angle: direction * frame * TURN_PER_FRAME });
}

/** Passes the usual size halfway, so that neither end is too small to recognise. */
function grow(factor: number): Mover {
  return (_, steps) => (frame) => ({ x: 0, y: 0, scale: factor ** (frame / steps - 0.5) });
}

const MOVERS: Readonly<Record<Motion, Mover>> = {
  "moving up": travel(0, -1),
  "moving down": travel(0, 1),
  "moving left": travel(-1, 0),
  "moving right": travel(1, 0),
  "moving diagonally up-left": travel(-1, -1),
  "moving diagonally up-right": travel(1, -1),
  "moving diagonally down-left": travel(-1, 1),
  "moving diagonally down-right": travel(1, 1),
  "bouncing vertically": bounce(0, 1),
  "bouncing horizontally": bounce(1, 0),
  "zigzagging vertically": zigzag(0, 1),
  "zigzagging horizontally": zigzag(1, 0),
  "rotating clockwise": spin(1),
  "rotating counter-clockwise": spin(-1),
  shrinking: grow(1 / 2),
  expanding: grow(2),
};

/** One colour, with a dark spot off centre that shows rotation. */
function marked(color: Rgb): Paint {
  return (u, v, rgb) => {
    const darkness = clamp(0.5 - MARK.distance(u, v), 0, 1);
    for (let channel = 0; channel < 3; channel++) rgb[channel] = mix(color[channel], MARK_SHADE, darkness);
  };
}

/** One shape on white that does what its caption says. What `prompt` leaves open is drawn at random. */
export function shapes(random: Random, frames: number, prompt = ""): Scene {
  const wanted = parseCaption(prompt);
  const color = wanted.color ?? pick(random, CAPTION_PARTS.colors);
  const shape = wanted.shape ?? pick(random, CAPTION_PARTS.shapes);
  const motion = wanted.motion ?? pick(random, CAPTION_PARTS.motions);
  const wording = pick(random, [motion, shortWording(motion)]);

  const outline = OUTLINES[shape];
  const poseAt = MOVERS[motion](random, Math.max(1, frames - 1), SIDE - 2 * outline.reach);
  const path = Array.from({ length: frames }, (_, frame) => poseAt(frame));
  const largest = path.reduce((most, { scale = 1 }) => Math.max(most, scale), 1);
  const sprite = { outline, paint: marked(PALETTE[color]), poses: placePath(random, path, outline.reach * largest) };
  return { backdrop: WHITE, sprites: [sprite], labels: { prompt: `${color} ${shape} ${wording}` } };
}
