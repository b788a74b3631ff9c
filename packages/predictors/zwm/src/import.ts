import { InputError, parseSettings } from "@reverie/base";
import type { Checkpoint, WeightSource } from "@reverie/checkpoint";
import { z } from "zod";
import { ZwmConfig } from "./config.js";

/** The rotary variant stores its frequencies, which follow from the head size. */
export const NOT_WEIGHTS = /\.rope\.inv_freq_[xyt]$/;

/** What the original's named configurations give where a file does not say. */
const NAMED: Readonly<Record<string, { n_layer: number; n_head: number; n_embd: number }>> = {
  "zwm.config.ZWM_170MConfig": { n_layer: 24, n_head: 12, n_embd: 768 },
  "zwm.config.ZWM_1BConfig": { n_layer: 48, n_head: 16, n_embd: 1280 },
  "zwm.config.ZWM_7BConfig": { n_layer: 48, n_head: 32, n_embd: 3456 },
};

const count = z.int().positive();
const Header = z.object({ cfg: z.looseObject({ config_class: z.string().default("") }) });
const Stored = z.object({
  model_class: z.enum(["zwm.model.ZWM", "zwm.model.ZWM2"]).optional(),
  resolution: count.default(256),
  patch_size: count.default(8),
  n_layer: count,
  n_head: count,
  n_embd: count,
  n_input_channels: z.literal(3).optional(),
  loss_function: z.enum(["l2", "l1"]).default("l2"),
  bias: z.boolean().default(false),
  causal_attention: z.literal(false).optional(),
});

/** Whether a checkpoint is the original ZWM's. */
export function detectZwm({ weights }: WeightSource): boolean {
  return weights.has("transformer.token_embedding.weight") && weights.has("patch_head.weight");
}

export function importedConfig(checkpoint: Checkpoint): ZwmConfig {
  const { location, data, weights } = checkpoint;
  if (!detectZwm(checkpoint)) throw new InputError(`${location}: not a ZWM; name the model.pt that its training wrote`);
  if (!data.cfg) {
    throw new InputError(`${location}: has weights but no cfg, so its heads are unknown; name the whole checkpoint`);
  }
  const { cfg } = parseSettings(Header, data, location);
  const stored = parseSettings(Stored, { ...NAMED[cfg.config_class], ...cfg }, `${location}: cfg`);
  const settings = {
    resolution: stored.resolution,
    patchSize: stored.patch_size,
    layers: stored.n_layer,
    heads: stored.n_head,
    width: stored.n_embd,
    bias: stored.bias,
    rotary: weights.has("transformer.channel_embedding.weight"),
    loss: stored.loss_function,
  };
  return parseSettings(ZwmConfig, settings, location);
}
