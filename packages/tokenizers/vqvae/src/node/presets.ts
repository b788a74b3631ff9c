import { listPresets } from "@reverie/base/node";
import { DataSettings } from "@reverie/tokenize";
import { TrainingSettings } from "@reverie/train";
import { z } from "zod";
import { ImageConfig, RiverConfig, VideoConfig } from "../config.js";

export const PRESETS: URL = new URL("../../presets/", import.meta.url);

export const vqVaePresets = (): Promise<string[]> => listPresets(PRESETS);

const groups = { data: DataSettings.prefault({}), training: TrainingSettings.prefault({}) };

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const VqVaePreset = z.discriminatedUnion("architecture", [
  VideoConfig.safeExtend(groups),
  ImageConfig.safeExtend(groups),
  RiverConfig.safeExtend(groups),
]);
export type VqVaePreset = z.output<typeof VqVaePreset>;
