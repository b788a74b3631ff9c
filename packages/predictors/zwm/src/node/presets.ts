import { FootageOptions } from "@reverie/media/options";
import { DataSettings } from "@reverie/tokenize";
import { TrainingSettings } from "@reverie/train";
import { z } from "zod";
import { ZwmConfig } from "../config.js";

export const PRESETS: URL = new URL("../../presets/", import.meta.url);

const chance = z.number().min(0).max(1);

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const ZwmPreset = ZwmConfig.safeExtend({
  data: DataSettings.pick({ size: true, flip: true, reverse: true, colour: true })
    .extend({
      filter: FootageOptions.shape.filter,
      shake: z
        .int()
        .min(0)
        .default(0)
        .describe("Shift half of the second frames of real footage by up to this many pixels"),
      clutter: chance.optional().describe("Chance that each of two moving ovals is laid over a pair of real footage"),
      bars: chance.optional().describe("Chance that a pair of real footage is put between black bars"),
    })
    .prefault({}),
  training: TrainingSettings.prefault({}),
});
export type ZwmPreset = z.output<typeof ZwmPreset>;
