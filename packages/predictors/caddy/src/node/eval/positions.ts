import { InputError, isRecord } from "@reverie/base";
import type { Annotations, Dataset, Split } from "@reverie/datasets";
import type { Frame, Point } from "@reverie/media";
import { findBackground } from "../../tracking/background.js";
import { describeFigure } from "../../tracking/describe.js";
import { track } from "../../tracking/locate.js";
import { sampleFrames } from "../clips.js";

export type PositionSource = "auto" | "labels" | "motion" | "breakout";

/** Finds the figure in each frame of a clip, from its pixels alone. */
export type Detector = (clip: readonly Frame[]) => (Point | undefined)[];

const SAMPLED_FRAMES = 128;
const PADDLE = { row: 188 / 208, length: 12, least: 100 - 0.15 * 255, most: 200 + 0.15 * 255 };

/** The left end of Breakout's paddle: the first long run of its red in its row. */
export function findPaddle({ data, width, height }: Frame): Point | undefined {
  const y = Math.floor(height * PADDLE.row + 1e-9);
  let run = 0;
  for (let x = 0; x < width - 1; x++) {
    const red = data[3 * (y * width + x)];
    run = red >= PADDLE.least && red <= PADDLE.most ? run + 1 : 0;
    if (run === PADDLE.length) return { x: x - run + 1, y };
  }
  return undefined;
}

/** A detector by motion against the real footage's background, or the reason why there is none. */
export async function motionDetector(dataset: Dataset, split: Split): Promise<Detector | string> {
  // A short test split may never uncover the ground under the figure.
  const samples = await sampleFrames(dataset, dataset.clips("train").length > 0 ? "train" : split, SAMPLED_FRAMES);
  const background = findBackground(samples);
  try {
    const { leastMass } = describeFigure(samples, background, dataset.path);
    return (clip) => track(clip, background, leastMass);
  } catch (error) {
    if (error instanceof InputError) return "no figure stands out from a fixed background";
    throw error;
  }
}

/** The first object's labelled place in each frame, or else the `state` of BAIR's metadata. */
export function labelledPositions({ positions, metadata = [] }: Annotations): (readonly number[])[] | undefined {
  if (positions?.every((objects) => objects.length > 0)) return positions.map(([first]) => first);
  const states = metadata.map((entry): unknown[] => (isRecord(entry) && Array.isArray(entry.state) ? entry.state : []));
  const numbers = states.map((state) => state.filter((value) => typeof value === "number"));
  return numbers.length > 0 && numbers.every(({ length }) => length > 0) ? numbers : undefined;
}
