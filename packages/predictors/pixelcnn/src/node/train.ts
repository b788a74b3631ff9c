import type { Tokenizer } from "@reverie/contracts";
import { periodOf } from "@reverie/priors";
import { type PriorTrainOptions, RunSettings, trainPrior } from "@reverie/priors/node";
import type { TrainResult } from "@reverie/train";
import type { z } from "zod";
import { PixelCnnConfig, timingOf } from "../config.js";
import { PixelCnn } from "../pixelcnn.js";
import { pixelCnnRecipe } from "./recipe.js";

const PRESETS = new URL("../../presets/", import.meta.url);

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const PixelCnnPreset = PixelCnnConfig.extend(RunSettings.shape);
export type PixelCnnPreset = z.output<typeof PixelCnnPreset>;

/** The consecutive frames in a training sample. */
export function pixelCnnWindow(config: Pick<PixelCnnConfig, "context">, tokenizer?: Tokenizer): number {
  return timingOf(config, periodOf({ tokenizer })).frames * (tokenizer?.spec.stride[0] ?? 1);
}

/** Trains a prior on footage or on codes, into the run folder `out`. */
export function trainPixelCnn(
  options: PriorTrainOptions<PixelCnn>,
): Promise<TrainResult & { readonly model: PixelCnn }> {
  return trainPrior<PixelCnn, PixelCnnPreset>(
    {
      presets: PRESETS,
      schema: PixelCnnPreset,
      frames: pixelCnnWindow,
      create: (settings, parts, key) => new PixelCnn(settings, parts, key),
      recipe: pixelCnnRecipe,
    },
    options,
  );
}
