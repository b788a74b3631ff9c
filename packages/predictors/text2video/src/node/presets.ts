import { TrainingSettings } from "@reverie/train";
import { z } from "zod";
import { TextToVideoConfig } from "../config.js";

export const PRESETS: URL = new URL("../../presets/", import.meta.url);

const share = z.number().min(0).lt(1);

const DataSettings = z.strictObject({
  holdOut: share.default(0).describe("Share of the distinct captions to keep out of training, to test composition"),
});

const LossSettings = z.strictObject({
  penalty: z.number().nonnegative().default(1).describe("Weight of the discriminator's squared slope"),
  matching: z.number().nonnegative().default(1).describe("Weight, for the generator, of fitting its own sentence best"),
  discriminatorRate: z.number().positive().optional().describe("Default: the generator's"),
});
export type LossSettings = z.output<typeof LossSettings>;

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const TextToVideoPreset = TextToVideoConfig.extend({
  data: DataSettings.prefault({}),
  loss: LossSettings.prefault({}),
  training: TrainingSettings.prefault({}),
});
export type TextToVideoPreset = z.output<typeof TextToVideoPreset>;
