import { crossEntropy, type Mode } from "@reverie/nn";
import { stack, type Tensor } from "@reverie/tensor";
import { byCodebook } from "./network/codebooks.js";
import type { Conditions, Transformer } from "./network/transformer.js";

export interface CodeBatch extends Conditions {
  /** int32 [B, t, h, w, M] */
  readonly codes: Tensor;
}

/** The negative log-probability of each code given those before it, in nats: [B, t, h, w, M]. */
export function surprise(model: Transformer, batch: CodeBatch, mode?: Mode): Tensor {
  const targets = byCodebook(batch.codes);
  return stack(
    model.forward(batch.codes, batch, mode).map((logits, m) => crossEntropy(logits, targets[m])),
    -1,
  );
}

/** The mean cross-entropy of a window's codes, in nats. */
export function videoGptLoss(model: Transformer, batch: CodeBatch, mode?: Mode): { loss: Tensor } {
  return { loss: surprise(model, batch, mode).mean() };
}
