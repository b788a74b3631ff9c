import { parseSettings, type SettingsLayer } from "@reverie/base";
import { DataSettings } from "@reverie/tokenize";
import { TrainingSettings } from "@reverie/train";
import type { z } from "zod";
import { LossSettings, VqGanConfig } from "../config.js";
import { fromTaming } from "./taming.js";

export const PRESETS: URL = new URL("../../presets/", import.meta.url);

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const VqGanPreset = VqGanConfig.safeExtend({
  loss: LossSettings.prefault({}),
  data: DataSettings.prefault({}),
  training: TrainingSettings.prefault({}),
});
export type VqGanPreset = z.output<typeof VqGanPreset>;

/** Checks a preset of ours, or a configuration of taming-transformers. */
export function parseVqGanPreset(layer: SettingsLayer): VqGanPreset {
  const { value, source } = fromTaming(layer);
  return parseSettings(VqGanPreset, value, source);
}
