import { listPresets } from "@reverie/base/node";
import { TrainingSettings } from "@reverie/train";
import { z } from "zod";
import { VideoGptConfig } from "../config.js";

export const VIDEOGPT_PRESETS: URL = new URL("../../presets/", import.meta.url);

export const videoGptPresets = (): Promise<string[]> => listPresets(VIDEOGPT_PRESETS);

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const VideoGptPreset = VideoGptConfig.safeExtend({
  training: TrainingSettings.prefault({}),
  tokenizer: z
    .record(z.string(), z.unknown())
    .default({})
    .describe("Settings of the VQ-VAE to train first, when no tokenizer is given"),
  tokenizerShare: z
    .number()
    .gt(0)
    .lt(1)
    .default(0.3)
    .describe("Share of a timed run that training the tokenizer takes"),
});
export type VideoGptPreset = z.output<typeof VideoGptPreset>;
