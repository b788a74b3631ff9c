import { TrainingSettings } from "@reverie/train";
import { z } from "zod";
import { JukeboxConfig } from "../config.js";
import { LossSettings } from "../loss.js";

export const PRESETS: URL = new URL("../../presets/", import.meta.url);

const share = z.number().positive().default(1);

const DataSettings = z.strictObject({
  frames: z.int().positive().default(16).describe("Codes of the top level in a training sample of the VQ-VAE"),
  unlabelled: z
    .number()
    .min(0)
    .max(1)
    .default(0.1)
    .describe("How often each label is hidden, so that it can be left out"),
  clips: z.int().positive().optional().describe("Training clips of a synthetic world"),
});

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const JukeboxPreset = JukeboxConfig.extend({
  data: DataSettings.prefault({}),
  loss: LossSettings.prefault({}),
  training: TrainingSettings.prefault({}).describe("Of the VQ-VAE"),
  priorTraining: TrainingSettings.prefault({}).describe("Of the top prior"),
  upsamplerTraining: TrainingSettings.prefault({}),
  shares: z
    .strictObject({ tokenizer: share, top: share, middle: share, bottom: share })
    .prefault({})
    .describe("Of a timed run"),
});
export type JukeboxPreset = z.output<typeof JukeboxPreset>;
