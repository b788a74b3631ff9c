import { InputError, parseSettings, type TaskOptions } from "@reverie/base";
import type { Flow } from "@reverie/flow";
import { estimateFlow } from "@reverie/flow/estimate";
import { type Box, cropFrame, type Frame, type Point, resizeFrame, type Size } from "@reverie/media/frames";
import { type Key, randomKey } from "@reverie/tensor";
import { gridSide, type ZwmConfig } from "../config.js";
import { SegmentSettings } from "../options.js";
import type { Zwm } from "../zwm.js";
import { type Field, meanField } from "./compare.js";
import { isInside, requireInside, squareOf } from "./frames.js";
import { blockPairs, heldCorners, movePatches } from "./perturb.js";
import { picture, predict } from "./predict.js";
import { boundsOf, type Mask, otsuMask, placeMask, regionAt } from "./regions.js";

/** In patches: the paper's 10 to 25 pixels, and its margin of 25 around a zoom. */
const PUSH = [1.25, 3.125];
const MARGIN = 3.125;
/** Squared distances between colours, in levels of 255: one that counts as none, and one that halves a match. */
const SAME = 30;
const UNLIKE = 300;
const MISSED = "the mask does not hold the point, so do not trust it; try another point, or train for longer";

export interface SegmentOptions extends SegmentSettings, TaskOptions {
  /** Dense flow from a frame to a prediction, to compare by. Default: the built-in one for "published", else none. */
  readonly estimate?: (from: Frame, to: Frame) => Flow | Promise<Flow>;
}

type Settled = SegmentOptions & Required<SegmentSettings>;

/** A push in pixels, and the top left cells of the square of patches that it takes and puts. */
interface Trial {
  readonly push: Point;
  readonly from: Point;
  readonly to: Point;
}

/** Side of the square that is pushed. One patch is enough for a network that matches, and seldom holds two things. */
const blockOf = ({ transport }: ZwmConfig, { recipe }: Settled): number =>
  transport && recipe !== "published" ? 1 : 2;

function drawTrials(probe: Point, config: ZwmConfig, options: Settled, key: Key): Trial[] {
  const [{ patchSize, transport }, { recipe, rounds, directions }] = [config, options];
  const [random, block] = [key.random(), blockOf(config, options)];
  // The paper's square begins at the probe's patch, and so hangs over the edge of a small object.
  const back = recipe === "published" ? 0 : (block - 1) / 2;
  const cell = (pixels: number): number =>
    Math.max(0, Math.min(gridSide(config) - block, Math.floor(pixels / patchSize - back)));
  const [shortest, longest] = PUSH.map((patches) =>
    Math.min(patches * patchSize, transport?.reach ?? config.resolution),
  );
  const from = { x: cell(probe.x), y: cell(probe.y) };
  return Array.from({ length: rounds * directions }, (_, i) => {
    const [length, angle] = [random.uniform(shortest, longest), (2 * Math.PI * i) / directions];
    const push = { x: length * Math.cos(angle), y: length * Math.sin(angle) };
    return { push, from, to: { x: cell(probe.x + push.x), y: cell(probe.y + push.y) } };
  }).filter(({ to }) => to.x !== from.x || to.y !== from.y);
}

/** From 0 for a pixel that `after` shows where it was, to 1 for one that it shows exactly `shift` further on. */
function carried({ width, height, data }: Frame, after: Frame, shift: Point): Float32Array {
  const distance = (from: number, to: number): number =>
    (data[from] - after.data[to]) ** 2 +
    (data[from + 1] - after.data[to + 1]) ** 2 +
    (data[from + 2] - after.data[to + 2]) ** 2;
  return new Float32Array(width * height).map((_, at) => {
    const end = { x: (at % width) + shift.x, y: Math.floor(at / width) + shift.y };
    if (!isInside(end, after)) return 0;
    const [stayed, moved] = [distance(3 * at, 3 * at), distance(3 * at, 3 * (end.y * width + end.x))];
    return (stayed / (stayed + moved + SAME)) * (UNLIKE / (UNLIKE + moved));
  });
}

function alongPush({ data }: Flow, { x, y }: Point): Float32Array {
  const area = data.length / 2;
  return data.subarray(0, area).map((across, at) => across * x + data[area + at] * y);
}

/** How far each pixel of a frame of the model's size goes along with pushes on `probe`. */
async function following(model: Zwm, frame: Frame, probe: Point, options: Settled, key: Key): Promise<Field> {
  const { config } = model;
  const { estimate = options.recipe === "published" ? estimateFlow : undefined } = options;
  const trials = drawTrials(probe, config, options, key);
  if (trials.length === 0) throw new InputError("no push moves this point's patches; raise rounds or directions");
  const prompts = trials.map(({ from, to }) => {
    const moved = blockPairs(from, to, blockOf(config, options), config);
    return movePatches(frame, [...heldCorners(moved, config), ...moved], config);
  });
  const fields: Field[] = [];
  for (const [i, prediction] of (await predict(model, prompts, options)).entries()) {
    const [{ push, from, to }, after] = [trials[i], picture(prediction)];
    const shift = { x: (to.x - from.x) * config.patchSize, y: (to.y - from.y) * config.patchSize };
    const data = estimate ? alongPush(await estimate(frame, after), push) : carried(frame, after, shift);
    fields.push({ ...squareOf(config), data });
  }
  return meanField(fields);
}

/** A square around `found` with a margin, as far as the frame allows. */
function around(found: Box, margin: number, { width, height }: Size): Box {
  const side = Math.max(found.width, found.height) + 2 * Math.round(margin);
  const [across, down] = [Math.min(side, width), Math.min(side, height)];
  const x = Math.max(0, Math.min(width - across, found.x + ((found.width - across) >> 1)));
  const y = Math.max(0, Math.min(height - down, found.y + ((found.height - down) >> 1)));
  return { x, y, width: across, height: down };
}

/** The pixels that would move if the thing at `point` were pushed. The mask has the frame's size. */
export async function segment(model: Zwm, frame: Frame, point: Point, options: SegmentOptions = {}): Promise<Mask> {
  const { config } = model;
  const settled = { ...options, ...parseSettings(SegmentSettings, options, "the segment's settings") };
  const { recipe, zooms, seed } = settled;
  requireInside([point], frame);
  let box: Box = { x: 0, y: 0, width: frame.width, height: frame.height };
  for (let zoom = 0; ; zoom++) {
    const view = resizeFrame(cropFrame(frame, box), squareOf(config), "area");
    const x = ((point.x - box.x) * config.resolution) / box.width;
    const y = ((point.y - box.y) * config.resolution) / box.height;
    const moved = otsuMask(await following(model, view, { x, y }, settled, randomKey(seed).fold(zoom)));
    const mask = placeMask(recipe === "published" ? moved : regionAt(moved, { x, y }), box, frame);
    if (zoom >= zooms) {
      if (!mask.data[Math.floor(point.y) * mask.width + Math.floor(point.x)]) options.onNote?.(MISSED);
      return mask;
    }
    const margin = (MARGIN * Math.max(frame.width, frame.height)) / gridSide(config);
    box = around(boundsOf(mask, point), margin, frame);
  }
}
