import { TrainingSettings } from "@reverie/train";
import { z } from "zod";
import { CriticConfig, GanConfig } from "../config.js";
import { LossSettings } from "./loss.js";

export const PRESETS: URL = new URL("../../presets/", import.meta.url);

/** What a preset or a user's file holds: the generator's settings, and how to train it. */
export const GanPreset = GanConfig.safeExtend({
  critic: CriticConfig,
  loss: LossSettings,
  data: z.strictObject({ flip: z.boolean().default(false).describe("Mirror half of the pictures") }).prefault({}),
  training: TrainingSettings.prefault({}),
}).refine(({ critic, loss }) => loss.kind !== "wgan-gp" || critic.batchNorm === undefined, {
  path: ["critic", "batchNorm"],
  message: "the gradient penalty needs a critic that scores each picture alone; leave it out",
});
export type GanPreset = z.output<typeof GanPreset>;
