import { InputError } from "@reverie/base";
import { type Tensor, tensor } from "@reverie/tensor";

/** An action by its number, counted from 1, alone or with a change to it. */
export type Control =
  | number
  | {
      readonly action: number;
      /** A second action, and how far to go from the first towards it, from 0 to 1. */
      readonly toward?: number;
      readonly factor?: number;
      /** Added to the action's direction: one number for each dimension of the action space. */
      readonly variation?: readonly number[];
    };

function requireAction(action: number, count: number): void {
  if (Number.isInteger(action) && action >= 1 && action <= count) return;
  throw new InputError(`there is no action ${action}; this model's actions are 1 to ${count}`);
}

/** One control for each of B games -> action [B, K] and variation [B, D] */
export async function encodeControls(
  controls: readonly Control[],
  centroids: Tensor,
): Promise<{ action: Tensor; variation: Tensor }> {
  const [count, dimensions] = centroids.shape;
  const centres = await centroids.floats();
  const [actions, variations] = [count, dimensions].map((width) => new Float32Array(controls.length * width));
  for (const [b, control] of controls.entries()) {
    const given: Exclude<Control, number> = typeof control === "object" ? control : { action: control };
    const { action, toward = action, factor = 0, variation } = given;
    for (const number of [action, toward]) requireAction(number, count);
    if (!(factor >= 0 && factor <= 1)) throw new InputError(`factor: expected a number from 0 to 1, got ${factor}`);
    if (variation && !(variation.length === dimensions && variation.every(Number.isFinite))) {
      throw new InputError(`variation: expected ${dimensions} finite numbers, got [${variation.join(", ")}]`);
    }
    const nearer = factor > 0.5 ? toward : action;
    actions[b * count + nearer - 1] = 1;
    for (let d = 0; d < dimensions; d++) {
      const [from, to, own] = [action, toward, nearer].map((number) => centres[(number - 1) * dimensions + d]);
      variations[b * dimensions + d] = from + factor * (to - from) - own + (variation?.[d] ?? 0);
    }
  }
  return {
    action: tensor(actions, [controls.length, count]),
    variation: tensor(variations, [controls.length, dimensions]),
  };
}
