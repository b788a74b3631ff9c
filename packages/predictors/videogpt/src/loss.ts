import type { Mode } from "@reverie/nn";
import type { CodeBatch } from "@reverie/priors";
import { type Tensor, tensor } from "@reverie/tensor";
import type { Transformer } from "./network/transformer.js";

/** The mean cross-entropy of a window's codes, in nats. `lateWeight` favours the frames that have a past. */
export function videoGptLoss(model: Transformer, batch: CodeBatch, mode?: Mode): { loss: Tensor } {
  const { lateWeight } = model.config;
  const nats = model.surprise(batch, mode);
  if (lateWeight === 0) return { loss: nats.mean() };
  const weights = tensor(Array.from({ length: model.grid[0] }, (_, t) => (t + 1) ** lateWeight));
  return { loss: nats.mean([0, 2, 3, 4]).mul(weights).sum().div(weights.sum()) };
}
