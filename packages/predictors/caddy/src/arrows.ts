import type { ActionMotion } from "./extras.js";

/** The action for each arrow key, and for no key. A key that no action suits is absent. */
export type ArrowActions = Partial<Record<"left" | "right" | "up" | "down" | "rest", number>>;

const ARROWS = [
  ["left", -1, 0],
  ["right", 1, 0],
  ["up", 0, -1],
  ["down", 0, 1],
] as const;
/** An action slower than this share of the fastest is rest. */
const RESTING = 0.2;
/** The cosine of the widest angle between a key and its action. */
const ALIGNED = 0.5;

/** Gives arrow keys to the actions whose measured motion matches, the best matches first and each action once. */
export function arrowActions(motions: readonly ActionMotion[]): ArrowActions {
  const speed = ({ dx, dy }: ActionMotion): number => Math.hypot(dx, dy);
  const least = RESTING * Math.max(0, ...motions.map(speed));
  const matches = motions
    .filter((motion) => speed(motion) > least)
    .flatMap((motion) =>
      ARROWS.map(([key, x, y]) => ({
        key,
        action: motion.action,
        cosine: (motion.dx * x + motion.dy * y) / speed(motion),
      })),
    )
    .sort((a, b) => b.cosine - a.cosine);
  const keys: ArrowActions = {};
  for (const { key, action, cosine } of matches) {
    if (cosine >= ALIGNED && !keys[key] && !Object.values(keys).includes(action)) keys[key] = action;
  }
  const [rest] = motions.filter((motion) => speed(motion) <= least).sort((a, b) => b.share - a.share);
  return rest ? { ...keys, rest: rest.action } : keys;
}
