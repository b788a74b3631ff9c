import { quantile } from "@reverie/base";
import type { Box, Frame, Point, Size } from "@reverie/media";

/**
 * How far a camera is from its usual pose. With the picture's centre at 0 and its width as 1, the usual (x, y) shows at
 * (x + shiftX + zoom × x − turn × y, y + shiftY + turn × x + zoom × y).
 */
export type Pose = readonly [shiftX: number, shiftY: number, zoom: number, turn: number];
export const STILL: Pose = [0, 0, 0, 0];

interface Plane extends Size {
  readonly values: Float32Array;
}

const COARSEST = 16;
const LANDMARKS = 1200;
const ITERATIONS = 6;
/** Keeps a featureless picture from moving: one landmark of this slope, in levels a pixel, says that it did not. */
const DAMPING = 4;

function greyOf({ data, width, height }: Frame): Plane {
  const values = new Float32Array(width * height);
  for (let i = 0; i < values.length; i++) values[i] = (data[3 * i] + 2 * data[3 * i + 1] + data[3 * i + 2]) / 4;
  return { values, width, height };
}

/** Bilinear, with the edges clamped. */
function valueAt({ values, width, height }: Plane, x: number, y: number): number {
  const column = Math.min(width - 1.001, Math.max(0, x));
  const row = Math.min(height - 1.001, Math.max(0, y));
  const at = (row | 0) * width + (column | 0);
  const across = column - (column | 0);
  const top = values[at] + across * (values[at + 1] - values[at]);
  const bottom = values[at + width] + across * (values[at + width + 1] - values[at + width]);
  return top + (row - (row | 0)) * (bottom - top);
}

function channelOf({ data, width, height }: Frame, channel: number): Plane {
  const values = new Float32Array(width * height);
  for (let i = 0; i < values.length; i++) values[i] = data[3 * i + channel];
  return { values, width, height };
}

/** The plane and its halvings, the coarsest first. */
function pyramidOf(plane: Plane): Plane[] {
  const [width, height] = [plane.width >> 1, plane.height >> 1];
  if (Math.min(width, height) < COARSEST) return [plane];
  const values = new Float32Array(width * height);
  // An odd side loses half a pixel at each end, so that the centre stays the centre.
  const [left, top] = [(plane.width - 2 * width + 1) / 2, (plane.height - 2 * height + 1) / 2];
  for (let i = 0; i < values.length; i++)
    values[i] = valueAt(plane, left + 2 * (i % width), top + 2 * Math.floor(i / width));
  return [...pyramidOf({ values, width, height }), plane];
}

/** Where a pixel of the usual view shows in a picture of this size, whose width stands for `unit` pixels. */
function project(
  [shiftX, shiftY, zoom, turn]: Pose,
  { width, height }: Size,
  x: number,
  y: number,
  unit = width,
): Point {
  const [u, v] = [x - (width - 1) / 2, y - (height - 1) / 2];
  return { x: x + shiftX * unit + zoom * u - turn * v, y: y + shiftY * unit + turn * u + zoom * v };
}

/** The farthest that a pose moves any pixel. */
export function displacement(pose: Pose, size: Size): number {
  const corners = [0, size.width - 1].flatMap((x) => [0, size.height - 1].map((y) => ({ x, y })));
  const moved = corners.map(({ x, y }) => project(pose, size, x, y));
  return Math.max(...moved.map(({ x, y }, i) => Math.hypot(x - corners[i].x, y - corners[i].y)));
}

/** A part of the usual view, taken from a frame that the camera shot in this pose. */
export function steady(
  frame: Frame,
  pose: Pose,
  box: Box = { x: 0, y: 0, width: frame.width, height: frame.height },
): Frame {
  const { width, height } = box;
  const data = new Uint8Array(width * height * 3);
  const [, , zoom, turn] = pose;
  for (let channel = 0; channel < 3; channel++) {
    const plane = channelOf(frame, channel);
    for (let row = 0; row < height; row++) {
      const { x, y } = project(pose, frame, box.x, box.y + row);
      for (let column = 0; column < width; column++) {
        data[3 * (row * width + column) + channel] = valueAt(plane, x + column * (1 + zoom), y + column * turn) + 0.5;
      }
    }
  }
  return { width, height, data };
}

interface Landmark extends Point {
  readonly value: number;
  /** How its value answers to each part of a pose, and to the exposure. */
  readonly slopes: readonly number[];
}

/** The steepest pixel of each cell of a grid, so that no one object has most of them. */
function landmarksOf({ values, width, height }: Plane, unit: number): Landmark[] {
  const cell = Math.ceil(Math.sqrt((width * height) / LANDMARKS));
  const best = new Map<number, { steepness: number; landmark: Landmark }>();
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      const at = y * width + x;
      const [dx, dy] = [(values[at + 1] - values[at - 1]) / 2, (values[at + width] - values[at - width]) / 2];
      const [place, steepness] = [Math.floor(y / cell) * width + Math.floor(x / cell), dx * dx + dy * dy];
      if (steepness <= (best.get(place)?.steepness ?? -1)) continue;
      const [u, v] = [x - (width - 1) / 2, y - (height - 1) / 2];
      const slopes = [dx * unit, dy * unit, dx * u + dy * v, dy * u - dx * v, 1];
      best.set(place, { steepness, landmark: { x, y, value: values[at], slopes } });
    }
  }
  return [...best.values()].map(({ landmark }) => landmark);
}

/** One Gauss–Newton step. Large errors, which are what moves by itself, count for little. */
function correction(landmarks: readonly Landmark[], errors: Float64Array, unit: number): number[] {
  const scale = Math.max(3, 4 * quantile(errors.map(Math.abs), 0.5));
  const [normal, wanted] = [new Float64Array(25), new Float64Array(5)];
  for (let n = 0; n < landmarks.length; n++) {
    const { slopes } = landmarks[n];
    const weight = 1 / (1 + (errors[n] / scale) ** 2) ** 2;
    for (let i = 0; i < 5; i++) {
      wanted[i] -= weight * slopes[i] * errors[n];
      for (let j = 0; j < 5; j++) normal[5 * i + j] += weight * slopes[i] * slopes[j];
    }
  }
  const step = [0, 0, 0, 0, 0];
  for (let sweep = 0; sweep < 30; sweep++) {
    for (let i = 0; i < 5; i++) {
      const others = step.reduce((sum, value, j) => sum + (j === i ? 0 : normal[5 * i + j] * value), 0);
      step[i] = (wanted[i] - others) / (normal[6 * i] + (i < 4 ? (DAMPING * unit) ** 2 : 1));
    }
  }
  return step;
}

/** Finds the camera's pose in frames like this usual view, coarse to fine (Lucas and Kanade, 1981). */
export function aligner(usual: Frame): (frame: Frame) => Pose {
  const pyramid = pyramidOf(greyOf(usual));
  const units = pyramid.map((_, level) => usual.width / 2 ** (pyramid.length - 1 - level));
  const landmarks = pyramid.map((plane, level) => landmarksOf(plane, units[level]));
  return (frame) => {
    let [pose, exposure] = [STILL, 0];
    for (const [level, plane] of pyramidOf(greyOf(frame)).entries()) {
      const errors = new Float64Array(landmarks[level].length);
      for (let iteration = 0; iteration < ITERATIONS; iteration++) {
        landmarks[level].forEach(({ x, y, value }, n) => {
          const to = project(pose, plane, x, y, units[level]);
          errors[n] = valueAt(plane, to.x, to.y) + exposure - value;
        });
        const step = correction(landmarks[level], errors, units[level]);
        pose = [pose[0] + step[0], pose[1] + step[1], pose[2] + step[2], pose[3] + step[3]];
        exposure += step[4];
        if (Math.hypot(step[0], step[1], step[2] / 2, step[3] / 2) * units[level] < 0.02) break;
      }
    }
    return pose;
  };
}
