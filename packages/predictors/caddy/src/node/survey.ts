import { fromRank, InputError, mean, quantile, spreadEvenly, type TaskOptions } from "@reverie/base";
import type { Dataset, Window } from "@reverie/datasets";
import type { Frame, Size } from "@reverie/media";
import { discoverActions, nearest } from "../figure/actions.js";
import { cutGlimpse, type Glimpse } from "../figure/glimpse.js";
import { SPRITE_STRIDE } from "../figure/layers.js";
import type { Scene } from "../figure/network.js";
import { measureReach } from "../figure/reach.js";
import { sharesOf } from "../statistics.js";
import type { Background } from "../tracking/background.js";
import { describeFigure } from "../tracking/describe.js";
import { isNear, type Sighting, track } from "../tracking/locate.js";
import { type ClipShape, readClips } from "./clips.js";

/** Footage is tracked in stretches of this many frames, up to these totals. */
const STRETCH = 96;
const MOST_FRAMES = 8000;
const MOST_BYTES = 2 ** 28;
/** In pixels a frame. Less is noise in the measurement. */
const LEAST_MOVE = 0.1;
export const OPENINGS = 4;

/** The figure, and the background behind it. */
export interface Tracked {
  readonly glimpse: Glimpse;
  readonly backdrop: Glimpse;
  readonly mass: number;
  readonly place: Window;
}

/** All that the figure network trains on. */
export interface Survey extends Scene {
  readonly window: Size;
  /** Runs of successive frames in which the figure was followed. */
  readonly tracks: readonly (readonly Tracked[])[];
  readonly openings: Frame[][];
  /** How often the tracks have each action. */
  readonly shares: number[];
}

export interface SurveyOptions extends TaskOptions {
  readonly background: Background;
  /** Frames from all through the footage. */
  readonly samples: readonly Frame[];
  readonly actions: number;
  /** A training clip. */
  readonly shape: ClipShape;
  readonly window?: Size;
}

function windowFor({ width, height }: Size): Size {
  const side = (length: number): number => Math.max(2, Math.ceil((length + 2) / SPRITE_STRIDE)) * SPRITE_STRIDE;
  return { width: side(width), height: side(height) };
}

function stretchesOf(dataset: Dataset, { frames: least, skip }: ClipShape, most: number): (Window & ClipShape)[] {
  const all = dataset.clips("train").flatMap((clip) => {
    const length = Math.ceil(clip.frames / (skip + 1));
    const count = Math.ceil(length / Math.max(STRETCH, 2 * least));
    const frames = Math.floor(length / count);
    return Array.from({ length: frames < least ? 0 : count }, (_, i) => ({
      clip,
      start: i * frames * (skip + 1),
      frames,
      skip,
    }));
  });
  return spreadEvenly(all, Math.ceil(most / mean(all.map(({ frames }) => frames))) || 0);
}

/** From different tracks: the figure at its usual size, with room to go every way. */
function chooseOpenings(tracks: Survey["tracks"]): Window[] {
  const all = tracks.flat();
  const centres = all.map(({ glimpse }) => glimpse.centre);
  const [xs, ys] = [centres.map(({ x }) => x), centres.map(({ y }) => y)];
  const [left, right, top, bottom] = [xs, ys].flatMap((values) => [quantile(values, 0.02), quantile(values, 0.98)]);
  const usual = quantile(
    all.map(({ mass }) => mass),
    0.5,
  );
  const oddness = ({ glimpse: { centre }, mass }: Tracked): number =>
    Math.hypot(centre.x - (left + right) / 2, centre.y - (top + bottom) / 2) /
      (Math.hypot(right - left, bottom - top) + 1) +
    Math.abs(Math.log(mass / usual)) / 2;
  const best = (some: readonly Tracked[]): Tracked[] => some.toSorted((a, b) => oddness(a) - oddness(b));
  return best(tracks.map((run) => best(run)[0]))
    .slice(0, OPENINGS)
    .map(({ place }) => place);
}

/** Follows the figure through the training footage, and finds its actions in how it moves. No label is read. */
export async function surveyFootage(dataset: Dataset, options: SurveyOptions): Promise<Survey> {
  const { background, shape } = options;
  const { extent, leastMass } = describeFigure(options.samples, background, dataset.path);
  // It decides the weights' shapes, and in a timed run the ranks may have decoded different amounts of footage.
  const window = await fromRank(0, () => options.window ?? windowFor(extent));
  const stretches = stretchesOf(dataset, shape, Math.min(MOST_FRAMES, MOST_BYTES / (8 * window.width * window.height)));
  const runs: Tracked[][] = [];
  for (const [done, stretch] of stretches.entries()) {
    options.signal?.throwIfAborted();
    options.onProgress?.({ task: "following what moves", done, total: stretches.length });
    const [frames] = await readClips(dataset, [stretch], stretch);
    let last: Sighting | undefined;
    for (const [t, sighting] of track(frames, background, leastMass).entries()) {
      if (sighting) {
        if (!(last && isNear(last, sighting))) runs.push([]);
        runs[runs.length - 1].push({
          glimpse: cutGlimpse(frames[t], sighting, window, sighting),
          backdrop: cutGlimpse(background, sighting, window),
          mass: sighting.mass,
          place: { clip: stretch.clip, start: stretch.start + t * (shape.skip + 1) },
        });
      }
      last = sighting;
    }
  }
  const tracks = runs.filter((run) => run.length >= shape.frames);
  if (tracks.length === 0) {
    const remedy = "crop to one figure, raise --fps, or train the paper's network with --config small";
    throw new InputError(`${dataset.path}: nothing could be followed for ${shape.frames} frames in a row; ${remedy}`);
  }
  const paths = tracks.map((run) => run.map(({ glimpse }) => glimpse.centre));
  const steps = paths.flatMap((path) => path.slice(1).map(({ x, y }, t) => ({ x: x - path[t].x, y: y - path[t].y })));
  if (
    quantile(
      steps.map(({ x, y }) => Math.hypot(x, y)),
      0.95,
    ) < LEAST_MOVE
  ) {
    throw new InputError(`${dataset.path}: the figure hardly moves from frame to frame; lower --fps, or crop closer`);
  }
  const openings = await readClips(dataset, chooseOpenings(tracks), { frames: 1, skip: 0 });
  const [reach, moves] = [measureReach(paths.flat()), discoverActions(steps, options.actions)];
  const shares = sharesOf(
    steps.map((step) => nearest(step, moves)),
    moves.length,
  );
  return { background, leastMass, window, tracks, openings, reach, moves, shares };
}
