import { arange, type Key, stopGradient, type Tensor, uniform, where } from "@reverie/tensor";

/**
 * Chorowski et al. (2019): with this chance a step takes the vector of the step before or after it, so that a code
 * cannot lean on its neighbours. One draw serves the whole batch, and a replaced step passes no gradient. [B, t, D]
 */
export function jitter(vectors: Tensor, chance: number, key: Key): Tensor {
  const steps = vectors.shape[1];
  if (chance === 0 || steps < 2) return vectors;
  const [draw, own] = [uniform(key, [steps]), arange(steps)];
  const leftwards = draw
    .lt(chance / 2)
    .or(own.eq(steps - 1))
    .and(own.gt(0));
  const neighbours = stopGradient(vectors).take(where(leftwards, own.sub(1), own.add(1)), 1);
  return where(draw.lt(chance).reshape([steps, 1]), neighbours, vectors);
}
