import { FootageOptions } from "@reverie/media/options";
import { DataSettings } from "@reverie/tokenize";
import { TrainingSettings } from "@reverie/train";
import type { z } from "zod";
import { ZwmConfig } from "../config.js";

export const PRESETS: URL = new URL("../../presets/", import.meta.url);

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const ZwmPreset = ZwmConfig.safeExtend({
  data: DataSettings.pick({ size: true, flip: true, reverse: true, colour: true })
    .extend({ filter: FootageOptions.shape.filter })
    .prefault({}),
  training: TrainingSettings.prefault({}),
});
export type ZwmPreset = z.output<typeof ZwmPreset>;
