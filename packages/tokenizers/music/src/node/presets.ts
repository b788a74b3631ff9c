import { TrainingSettings } from "@reverie/train";
import { z } from "zod";
import { MusicConfig } from "../config.js";
import { LossSettings } from "../loss.js";

export const PRESETS: URL = new URL("../../presets/", import.meta.url);

export const DataSettings = z.strictObject({
  frames: z.int().positive().default(32).describe("In a training sample of the codec"),
  decibels: z.number().nonnegative().default(0).describe("Make training samples up to this much louder or softer"),
  semitones: z.number().min(0).max(12).default(0).describe("Play the codec's up to this much faster or slower"),
});
export type DataSettings = z.output<typeof DataSettings>;

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const MusicPreset = MusicConfig.extend({
  data: DataSettings.prefault({}),
  loss: LossSettings.prefault({}),
  training: TrainingSettings.prefault({}).describe("Of the codec"),
  priorShare: z
    .number()
    .min(0)
    .lt(1)
    .default(0.5)
    .describe("The prior's part of a timed run; with 0 there is no prior"),
  priorTraining: TrainingSettings.prefault({}),
});
export type MusicPreset = z.output<typeof MusicPreset>;
