import { TrainingSettings } from "@reverie/train";
import { z } from "zod";
import { SpeechConfig } from "../config.js";
import { LossSettings } from "../loss.js";

export const PRESETS = new URL("../../presets/", import.meta.url);

/** The original's crop of 7680 samples. Scores are always taken on windows of this many codes. */
export const USUAL_WINDOW = 24;

/** A model's settings, with those for training it. */
export const SpeechPreset = SpeechConfig.extend({
  window: z.int().min(2).max(3000).default(USUAL_WINDOW).describe("Codes in a training window, of 20 ms each"),
  epochs: z.number().positive().optional().describe("In place of training.steps: windows to draw for each recording"),
  loss: LossSettings.prefault({}),
  record: z
    .strictObject({
      codebook: z.boolean().default(false).describe("Animate the map of frames and codes in the report"),
      gradients: z.boolean().default(false).describe("Plot each layer's gradient in the report"),
    })
    .prefault({}),
  training: TrainingSettings.prefault({}),
});
export type SpeechPreset = z.output<typeof SpeechPreset>;
