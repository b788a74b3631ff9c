import { type PriorTrainOptions, RunSettings, trainPrior } from "@reverie/priors/node";
import type { TrainResult } from "@reverie/train";
import type { z } from "zod";
import { VideoGptConfig } from "../config.js";
import { VideoGpt } from "../model.js";
import { videoGptRecipe } from "./recipe.js";

export const PRESETS: URL = new URL("../../presets/", import.meta.url);

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const VideoGptPreset = VideoGptConfig.safeExtend(RunSettings.shape);
export type VideoGptPreset = z.output<typeof VideoGptPreset>;

/** Trains a prior on footage or on codes, into the run folder `out`. */
export function trainVideoGpt(
  options: PriorTrainOptions<VideoGpt>,
): Promise<TrainResult & { readonly model: VideoGpt }> {
  return trainPrior<VideoGpt, VideoGptPreset>(
    {
      presets: PRESETS,
      schema: VideoGptPreset,
      frames: (preset) => preset.sequenceLength,
      create: (settings, parts, key) => new VideoGpt(settings, parts, key),
      recipe: videoGptRecipe,
    },
    options,
  );
}
