import { DataSettings } from "@reverie/tokenize";
import { TrainingSettings } from "@reverie/train";
import type { z } from "zod";
import { VaeConfig } from "../config.js";

export const PRESETS: URL = new URL("../../presets/", import.meta.url);

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const VaePreset = VaeConfig.safeExtend({
  data: DataSettings.prefault({}),
  training: TrainingSettings.prefault({}),
});
export type VaePreset = z.output<typeof VaePreset>;
