// What the Drag view can do with strokes on a frame.
import type { Frame } from "@reverie/media/frames";
import type { Model } from "@reverie/player";
import type { Task } from "../parts/activity.js";
import { outlined, type Point, type Stroke, strokeMark } from "../parts/marks.js";

/** A push keeps to this share of the fastest motion that the model has seen, or else of a 16th of the frame. */
const PACE = 0.6;
/** Frames after the push, in which what was hit goes on. */
const AFTERMATH = 6;
const DIMMED = 0.3;

export interface Scene {
  readonly model: Model;
  /** Its first frame is the one that was drawn on. */
  readonly clip: readonly Frame[];
  readonly strokes: readonly Stroke[];
  readonly seed: number;
}

/** One frame of a result. */
export interface Shot {
  readonly frame: Frame;
  readonly badge?: string;
  readonly marks?: readonly SVGElement[];
}

export interface Tool {
  readonly name: string;
  readonly hint: string;
  /** The title of its result. */
  readonly result: string;
  readonly drags: boolean;
  /** The strokes that it takes together. A further one replaces the oldest. */
  readonly most: number;
  /** How many shots `run` gives. */
  length(scene: Scene): number;
  run(scene: Scene, task: Task): AsyncIterable<Shot>;
}

function pushingFrames({ model: { info }, strokes }: Scene): number {
  const speed = PACE * (info.largestMove || info.input.size.width / 16);
  return Math.ceil(Math.max(...strokes.map(({ dx, dy }) => Math.hypot(dx, dy))) / speed);
}

const push: Tool = {
  name: "Push",
  hint: "Drag from an object to where it should go.",
  result: "What it imagines",
  drags: true,
  most: 5,
  length: (scene) => 1 + pushingFrames(scene) + AFTERMATH,
  async *run(scene, task) {
    const { model, clip, strokes, seed } = scene;
    const steps = pushingFrames(scene);
    await model.ask({ task: "reset", opening: clip.slice(0, 1), seed }, task);
    yield { frame: clip[0] };
    for (let step = 0; step < steps + AFTERMATH; step++) {
      const moves = (step < steps ? strokes : []).map(({ x, y, dx, dy }) => ({
        x: x + (dx * step) / steps,
        y: y + (dy * step) / steps,
        dx: dx / steps,
        dy: dy / steps,
      }));
      const { frames } = await model.ask({ task: "push", moves }, task);
      yield { frame: frames[0], badge: step < steps ? "pushed" : "let go" };
    }
  },
};

const move: Tool = {
  name: "Move",
  hint: "Drag a patch of an object a short way. The model moves the rest of it.",
  result: "What it imagines",
  drags: true,
  most: 5,
  length: () => 1,
  async *run({ model, clip, strokes }, task) {
    yield { frame: (await model.ask({ task: "move", frame: clip[0], moves: strokes }, task)).frames[0] };
  },
};

const segment: Tool = {
  name: "Segment",
  hint: "Click an object. The model nudges it, and keeps what moves along.",
  result: "What moves with it",
  drags: false,
  most: 1,
  length: () => 1,
  async *run({ model, clip: [frame], strokes: [point], seed }, task) {
    const { mask = [] } = await model.ask({ task: "segment", frame, point, seed }, task);
    const data = frame.data.map((level, i) => (mask[Math.floor(i / 3)] ? level : level * DIMMED));
    yield { frame: { ...frame, data }, badge: mask.some(Boolean) ? undefined : "nothing found" };
  },
};

const track: Tool = {
  name: "Track",
  hint: "Click points to follow through the clip. Amber ones are hidden.",
  result: "Where the points go",
  drags: false,
  most: 8,
  length: ({ clip }) => clip.length,
  async *run({ model, clip, strokes, seed }, task) {
    if (clip.length < 2) throw new Error("Tracking needs a video, and this is one picture.");
    const history: (readonly Point[])[] = [];
    for await (const { points = [] } of model.run({ task: "track", frames: clip, points: strokes, seed }, task)) {
      const frame = clip[history.push(points) - 1];
      const trails = points.map((_, i) => outlined(`M${history.map((all) => `${all[i].x} ${all[i].y}`).join("L")}`));
      const dots = points.map((point) =>
        strokeMark({ ...point, dx: 0, dy: 0 }, frame, point.occluded ? "occluded" : "seen"),
      );
      yield { frame, marks: [...trails, ...dots] };
    }
  },
};

export const toolsFor = (ability?: string): readonly Tool[] => (ability === "push" ? [push] : [move, segment, track]);
