import { listPresets, readPreset } from "@reverie/base/node";
import { type PriorTrainOptions, RunSettings, trainPrior } from "@reverie/priors/node";
import type { TrainResult } from "@reverie/train";
import type { z } from "zod";
import { VideoGptConfig, type VideoGptSettings, windowOf } from "../config.js";
import { VideoGpt } from "../model.js";
import { videoGptRecipe } from "./recipe.js";

export const PRESETS: URL = new URL("../../presets/", import.meta.url);

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const VideoGptPreset = VideoGptConfig.safeExtend(RunSettings.shape);
export type VideoGptPreset = z.output<typeof VideoGptPreset>;

/** A preset cannot know the tokenizer that it is given, so its window grows to whole windows of that one. */
async function fittedLength({
  config = "tiny",
  tokenizer,
  init,
}: PriorTrainOptions<VideoGpt>): Promise<VideoGptSettings> {
  if (!tokenizer || init || typeof config !== "string" || !(await listPresets(PRESETS)).includes(config)) return {};
  const { sequenceLength } = VideoGptPreset.parse((await readPreset(PRESETS, config)).value);
  const { window } = tokenizer.spec;
  return { sequenceLength: Math.ceil(sequenceLength / window) * window };
}

/** Trains a prior on footage or on codes, into the run folder `out`. */
export async function trainVideoGpt(
  options: PriorTrainOptions<VideoGpt>,
): Promise<TrainResult & { readonly model: VideoGpt }> {
  return trainPrior<VideoGpt, VideoGptPreset>(
    {
      presets: PRESETS,
      schema: VideoGptPreset,
      frames: windowOf,
      create: (settings, parts, key) => new VideoGpt(settings, parts, key),
      recipe: videoGptRecipe,
    },
    { ...options, settings: { ...(await fittedLength(options)), ...options.settings } },
  );
}
