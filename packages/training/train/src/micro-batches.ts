import { formatBytes, InputError } from "@reverie/base";
import type { TrainingSettings } from "./settings.js";

/** Larger batches are not loaded until small ones suggest that they fit. */
const SAFE_TO_LOAD = 256;

export interface MemoryProbe {
  readonly limit: number;
  /** What a step takes with micro-batches of this size. */
  bytes(size: number): Promise<number>;
}

/** The largest divisor of `batch` that fits, so that every micro-batch has one shape and the same weight. */
export async function fittingSize(
  batch: number,
  { limit, bytes }: MemoryProbe,
  { recompute }: Pick<TrainingSettings, "recompute">,
): Promise<number> {
  if (batch <= SAFE_TO_LOAD && (await bytes(batch)) <= limit) return batch;
  const one = await bytes(1);
  if (one > limit) {
    const need = `one sample needs about ${formatBytes(one)} of memory, and a step may use ${formatBytes(limit)}`;
    const remedy = `${recompute ? "" : "set training.recompute=true, "}lower the frame size or the model's width`;
    throw new InputError(`training: ${need}; ${remedy}, or raise training.memoryGb`);
  }
  const perSample = Math.max(1, (await bytes(2)) - one);
  for (let size = Math.min(batch, 1 + Math.floor((limit - one) / perSample)); size > 1; size--) {
    if (batch % size === 0 && (await bytes(size)) <= limit) return size;
  }
  return 1;
}
