import { type Mode, resizeBilinear } from "@reverie/nn";
import { type Key, normal, type Tensor, uniform } from "@reverie/tensor";
import type { FlowModel } from "./model.js";
import type { Conditions } from "./network/regressor.js";
import { perSample, straightPath } from "./path.js";

/** Three frames of each clip, as the tokenizer's latents [B, S, h, w]. */
export interface RiverBatch extends Omit<Conditions, "control"> {
  readonly target: Tensor;
}

/** Fading varies over the frame, on a grid of this many points a side. */
const FADE_GRID = 3;

/** The conditions as the regressor sees them. In training they get the flaws that its own frames will have. */
export function conditionsOf(model: FlowModel, batch: RiverBatch, key: Key, mode?: Mode): Conditions {
  const { conditionNoise, conditionFade } = model.config;
  const [samples, , h, w] = batch.target.shape;
  const severity = (name: string, most: number): Tensor => perSample(uniform(key.fold(name), [samples]).mul(most));
  const prepare = (name: "reference" | "context"): Tensor => {
    let latents = model.toPath(batch[name]);
    if (mode && conditionFade > 0) {
      // A quarter of the range strengthens instead.
      const fade = uniform(key.fold("fade"), [samples, 1, FADE_GRID, FADE_GRID])
        .mul(-4 / 3)
        .add(1 / 3);
      latents = latents.mul(resizeBilinear(fade, h, w).mul(severity("fading", conditionFade)).add(1));
    }
    if (!mode || conditionNoise === 0) return latents;
    return latents.add(normal(key.fold(name), latents.shape).mul(severity("level", 1).square().mul(conditionNoise)));
  };
  return { reference: prepare("reference"), context: prepare("context"), distance: batch.distance };
}

/** Regresses the velocity that carries noise to the target's latent. */
export function flowLoss(model: FlowModel, target: Tensor, conditions: Conditions, key: Key, mode?: Mode): Tensor {
  const regressor = model.vector_field_regressor;
  const noise = normal(key.fold("noise"), target.shape);
  const time = uniform(key.fold("time"), conditions.distance.shape);
  const { point, velocity } = straightPath(noise, model.toPath(target), time, model.config.sigma);
  const errors = regressor.forward(point, time, conditions, mode).sub(velocity).square().mean([1, 2, 3]);
  return (regressor.emphasis?.(time).mul(errors) ?? errors).mean();
}

/** RIVER (Davtyan et al., 2023): flow matching, conditioned on the previous frame and one random earlier frame. */
export function riverLoss(model: FlowModel, batch: RiverBatch, key: Key, mode?: Mode): Tensor {
  return flowLoss(model, batch.target, conditionsOf(model, batch, key, mode), key, mode);
}
