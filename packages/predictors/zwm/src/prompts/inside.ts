import { InputError } from "@reverie/base";
import type { Frame } from "@reverie/media/frames";
import type { Tensor } from "@reverie/tensor";
import { patchCount } from "../config.js";
import type { ACTIVATION_MODES } from "../options.js";
import type { Zwm } from "../zwm.js";
import { middleSquare } from "./frames.js";
import { chooseVisible } from "./masks.js";
import { asPair, type Prompt } from "./predict.js";

export type ActivationMode = (typeof ACTIVATION_MODES)[number];

/** The residual stream after each block, for an image's middle square: [layers, T, D]. */
export async function activations(model: Zwm, frame: Frame, mode: ActivationMode = "one_image"): Promise<Tensor> {
  const { config } = model;
  const first = middleSquare(frame, config);
  const visible = chooseVisible(config, { maskRatio: mode === "one_image_plus_10perc" ? 0.9 : 0 }).sort(
    (a, b) => a - b,
  );
  const pair = asPair([{ first, second: first, visible }], config);
  const layers = await model.passes.activations(mode === "one_image" ? { first: pair.first } : pair);
  return layers.reshape(layers.shape.toSpliced(1, 1));
}

export interface Attention {
  /** [heads, T, T]: how much each slot (row) takes from each other. */
  readonly weights: Tensor;
  /** The patch in each slot: n in the first frame, N + n in the second. */
  readonly positions: readonly number[];
}

/** One block's attention. All 24 of the 170M model would take 4.8 GB, so they come one at a time. */
export async function attentionMaps(model: Zwm, prompt: Prompt, layer: number): Promise<Attention> {
  const { config } = model;
  if (!Number.isInteger(layer) || layer < 0 || layer >= config.layers) {
    throw new InputError(`layer: this model has no block ${layer}; give 0 to ${config.layers - 1}`);
  }
  const weights = await model.passes.attention(asPair([prompt], config), layer);
  const all = Array.from({ length: patchCount(config) }, (_, patch) => patch);
  const later = (config.transport ? prompt.visible : all).map((patch) => all.length + patch);
  return { weights: weights.reshape(weights.shape.slice(1)), positions: [...all, ...later] };
}
