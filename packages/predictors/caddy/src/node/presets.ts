import type { SettingsLayer } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { FootageOptions } from "@reverie/media";
import { TrainingSettings } from "@reverie/train";
import { z } from "zod";
import { CaddyConfig } from "../config.js";
import { LossSettings, ScheduleSettings } from "../objective.js";
import { fromOriginalConfig, isOriginalConfig } from "../original.js";

export const PRESETS: URL = new URL("../../presets/", import.meta.url);

const share = z.number().min(0).max(1);

const DataSettings = z.strictObject({
  ...FootageOptions.pick({ crop: true, fit: true, filter: true }).shape,
  skip: z.int().nonnegative().default(0).describe("Frames left out between those of a training clip"),
  fractions: z.tuple([share, share, share]).optional().describe("Cut a folder's clips into train, val and test"),
});

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const CaddyPreset = CaddyConfig.safeExtend({
  data: DataSettings.prefault({}),
  loss: LossSettings.prefault({}),
  schedule: ScheduleSettings.prefault({}),
  training: TrainingSettings.prefault({}),
});
export type CaddyPreset = z.output<typeof CaddyPreset>;

/** A preset by its name, a file like one, or the original's YAML, which is given in our terms. */
export async function readCaddyPreset(config: string | SettingsLayer): Promise<SettingsLayer> {
  const layer = await readPreset(PRESETS, config);
  if (!isOriginalConfig(layer)) return layer;
  const { settings, groups } = fromOriginalConfig(layer);
  return { value: { ...settings, ...groups }, source: layer.source };
}
