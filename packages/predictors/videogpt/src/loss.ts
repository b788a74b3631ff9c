import type { Mode } from "@reverie/nn";
import type { CodeBatch } from "@reverie/priors";
import type { Tensor } from "@reverie/tensor";
import type { Transformer } from "./network/transformer.js";

/** The mean cross-entropy of a window's codes, in nats. */
export function videoGptLoss(model: Transformer, batch: CodeBatch, mode?: Mode): { loss: Tensor } {
  return { loss: model.surprise(batch, mode).mean() };
}
