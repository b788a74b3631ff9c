import type { Mode } from "@reverie/nn";
import type { CodeBatch } from "@reverie/priors";
import type { Tensor } from "@reverie/tensor";
import type { PixelCnn } from "./pixelcnn.js";

/** The mean cross-entropy of the codes, in nats. */
export function pixelCnnLoss(model: PixelCnn, batch: CodeBatch, mode?: Mode): { loss: Tensor } {
  return { loss: model.surprise(batch, mode).mean() };
}
