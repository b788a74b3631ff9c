import type { Mode } from "@reverie/nn";
import type { RiverBatch } from "@reverie/river";
import { type Conditions, conditionsOf, flowLoss } from "@reverie/river/parts";
import { type Key, normal, type Tensor, uniform, where } from "@reverie/tensor";
import type { Yoda } from "./yoda.js";

export interface YodaBatch extends RiverBatch {
  /** A few pixels of the flow from the reference to the target: dx, dy and a mask, [B, 3, H, W]. */
  readonly control: Tensor;
}

/** Replaces a share of the samples by noise. */
function dropped(x: Tensor, share: number, key: Key): Tensor {
  if (share === 0) return x;
  const coins = uniform(key.fold("coin"), [x.shape[0]]).reshape(x.shape.map((length, axis) => (axis > 0 ? 1 : length)));
  return where(coins.lt(share), normal(key.fold("noise"), x.shape), x);
}

/** In training the context and the control are each dropped at random, so that the model works without either. */
export function controlledConditions(model: Yoda, batch: YodaBatch, key: Key, mode?: Mode): Conditions {
  const conditions = { ...conditionsOf(model, batch, key, mode), control: model.controlTokens(batch.control, mode) };
  if (!mode) return conditions;
  return {
    ...conditions,
    context: dropped(conditions.context, model.config.dropContext, key.fold("dropContext")),
    control: dropped(conditions.control, model.config.dropControl, key.fold("dropControl")),
  };
}

/** YODA (Davtyan and Favaro, 2024): RIVER's loss, given a sparse sample of the motion that it must produce. */
export function yodaLoss(model: Yoda, batch: YodaBatch, key: Key, mode?: Mode): Tensor {
  return flowLoss(model, batch.target, controlledConditions(model, batch, key, mode), key, mode);
}
