import { InputError, mean, quantile, spreadEvenly } from "@reverie/base";
import type { Frame } from "@reverie/media";
import { aligner, displacement, type Pose, STILL, steady } from "../../tracking/align.js";
import { type Background, findBackground } from "../../tracking/background.js";
import { foreground } from "../../tracking/locate.js";

const ROUNDS = 3;
const FOR_THE_VIEW = 31;
/** In pixels. The background's tolerance takes care of less. */
const LEAST_SHAKE = 0.35;
/** A camera roams if it strays by this share of the longer side, or if steadying leaves this share of the picture changing. */
const MOST_SHAKE = 0.15;
const MOST_CHANGE = 0.3;

export interface Camera {
  /** Pixels by which it strays from its usual view; 0 if it is fixed. */
  readonly shake: number;
  poseOf(frame: Frame): Pose;
  /** The frame as it would look in the usual view. */
  steadied(frame: Frame): Frame;
  readonly background: Background;
}

/** Unlike the commonest colour, it stays smooth while the frames are not yet aligned. */
function medianFrame(frames: readonly Frame[]): Frame {
  const levels = new Uint8Array(frames.length);
  const data = frames[0].data.map((_, i) => {
    for (let n = 0; n < frames.length; n++) levels[n] = frames[n].data[i];
    return levels.sort()[frames.length >> 1];
  });
  return { ...frames[0], data };
}

/** Tells a fixed camera from a shaking one, by frames spread over the footage called `name`. Refuses one that roams. */
export function studyCamera(samples: readonly Frame[], name: string): Camera {
  const [size] = samples;
  const few = spreadEvenly(samples, FOR_THE_VIEW);
  const strays = (poses: readonly Pose[], share: number): number =>
    quantile(
      poses.map((pose) => displacement(pose, size)),
      share,
    );
  let poseOf = aligner(medianFrame(few));
  const shakes = strays(few.map(poseOf), 0.75) > LEAST_SHAKE;
  for (let round = 0; shakes && round < ROUNDS; round++) {
    poseOf = aligner(medianFrame(few.map((frame) => steady(frame, poseOf(frame)))));
  }
  const poses = samples.map((frame) => (shakes ? poseOf(frame) : STILL));
  const shake = strays(poses, 0.95);
  const aligned = shakes ? samples.map((frame, n) => steady(frame, poses[n])) : samples;
  const background = findBackground(aligned);
  const changes = aligned.map((frame) => mean([...foreground(frame, background)]));
  if (shake > MOST_SHAKE * Math.max(size.width, size.height) || quantile(changes, 0.6) > MOST_CHANGE) {
    const remedy = "film one scene from a tripod or a steady hand, or pick such a stretch with --start and --end";
    throw new InputError(
      `${name}: the camera roams or the scene changes, so there is no one background to play on; ${remedy}`,
    );
  }
  if (!shakes) return { shake: 0, background, poseOf: () => STILL, steadied: (frame) => frame };
  return { shake, background, poseOf, steadied: (frame) => steady(frame, poseOf(frame)) };
}
