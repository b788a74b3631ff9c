import { mean } from "@reverie/base";
import { clipsToTensor, drawArrow, type Frame, type Point, resizeFrame, tensorToClips } from "@reverie/media";
import type { Caddy } from "../caddy.js";
import type { ActionMotion } from "../extras.js";
import type { Background } from "../tracking/background.js";
import { locate, track } from "../tracking/locate.js";

/** Frames for which each action is held to measure it. */
const HELD = 4;
const TILE = 160;
/** An action with less than this part of an even share counts as unused. */
const UNUSED = 0.05;
const DOMINANT = 0.9;
/** In pixels a frame. */
const LEAST_DIFFERENCE = 0.1;

/** Holds each action from one opening: K clips of the opening's last frame and `frames` new ones. */
export async function holdActions(model: Caddy, opening: readonly Frame[], frames: number): Promise<Frame[][]> {
  const actions = Array.from({ length: model.config.actions }, (_, k) => k + 1);
  const game = await model.start(clipsToTensor(actions.map(() => opening)));
  const clips = actions.map(() => opening.slice(-1));
  for (let t = 0; t < frames; t++) {
    for (const [k, [frame]] of (await tensorToClips(await game.step(actions))).entries()) clips[k].push(frame);
  }
  return clips;
}

/** Plays each action from the model's openings, and finds the figure's motion in the pixels that result. */
export async function measureMotions(
  model: Caddy,
  background: Background,
  shares: readonly number[],
): Promise<ActionMotion[]> {
  const moves = shares.map((): Point[] => []);
  for (const opening of model.openings) {
    for (const [k, clip] of (await holdActions(model, opening, HELD)).entries()) {
      // Both ends are drawn frames, so that a difference between real and drawn ones does not pass for motion.
      const { 1: from, [HELD]: to } = track(clip, background);
      if (from && to) moves[k].push({ x: (to.x - from.x) / (HELD - 1), y: (to.y - from.y) / (HELD - 1) });
    }
  }
  const rounded = (values: readonly number[]): number => Math.round(1000 * (mean(values) || 0)) / 1000 + 0;
  return moves.map((found, k) => ({
    action: k + 1,
    dx: rounded(found.map(({ x }) => x)),
    dy: rounded(found.map(({ y }) => y)),
    share: rounded([shares[k]]),
  }));
}

/** What is wrong with a set of actions, if anything. */
export function collapseWarning(motions: readonly ActionMotion[]): string | undefined {
  const top = motions.reduce((a, b) => (b.share > a.share ? b : a));
  if (top.share > DOMINANT) {
    const remedy = "lower --fps if the figure is slow, or raise loss.weights.mutualInformation for the paper's network";
    return `the actions have collapsed: action ${top.action} takes ${Math.round(100 * top.share)}% of the steps; ${remedy}`;
  }
  if (motions.every(({ dx, dy }) => Math.hypot(dx - top.dx, dy - top.dy) < LEAST_DIFFERENCE)) {
    return "the actions have collapsed: all cause the same motion; train longer, crop closer, or lower --fps";
  }
  const unused = motions.filter(({ share }) => share < UNUSED / motions.length).map(({ action }) => action);
  if (unused.length === 0) return undefined;
  return `the footage hardly ever has action ${unused.join(" or ")}; --set actions=${Math.max(2, motions.length - unused.length)} may suit it better`;
}

/** A tile for each action: the opening, an arrow of its motion, and along the bottom a bar of its share. */
export function drawMotions(opening: Frame, background: Background, motions: readonly ActionMotion[]): Frame[] {
  const zoom = TILE / Math.max(opening.width, opening.height);
  const size = { width: Math.ceil(opening.width * zoom), height: Math.ceil(opening.height * zoom) };
  const figure = locate(opening, background) ?? { x: opening.width / 2, y: opening.height / 2 };
  const from = { x: (figure.x + 0.5) * zoom, y: (figure.y + 0.5) * zoom };
  const gain = TILE / 4 / Math.max(LEAST_DIFFERENCE, ...motions.map(({ dx, dy }) => Math.hypot(dx, dy)));
  return motions.map(({ dx, dy, share }) => {
    const tile = drawArrow(
      resizeFrame(opening, size, "bilinear"),
      from,
      { x: from.x + gain * dx, y: from.y + gain * dy },
      [255, 220, 0],
    );
    for (let y = Math.max(0, size.height - 5); y < size.height; y++) {
      for (let x = 0; x < size.width; x++)
        tile.data.set(x < share * size.width ? [255, 220, 0] : [0, 0, 0], 3 * (y * size.width + x));
    }
    return tile;
  });
}
