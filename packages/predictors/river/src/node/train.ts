import type { Dataset } from "@reverie/datasets";
import { type Frame, tensorToClips } from "@reverie/media";
import type { PriorTrainOptions } from "@reverie/priors/node";
import type { Recipe, TrainResult } from "@reverie/train";
import type { z } from "zod";
import { RiverConfig } from "../config.js";
import { conditionsOf, type RiverBatch } from "../loss.js";
import { riverPreset } from "../original.js";
import { River } from "../river.js";
import { framesAfter, previewFrames, previewOpenings } from "./clips.js";
import { type FlowRecipeOptions, flowRecipe } from "./recipe.js";
import { FlowRun, trainFlowModel } from "./run.js";

/** What a preset or a user's file holds: the model's settings, and how to train it. */
export const RiverPreset = RiverConfig.extend(FlowRun.shape);

/** Trains on footage, whose latents are computed once and cached. */
export async function riverRecipe(
  model: River,
  dataset: Dataset,
  options: FlowRecipeOptions = {},
): Promise<Recipe<RiverBatch>> {
  const given = Math.min(model.config.givenFrames, model.config.sequenceLength);
  const { video } = await previewOpenings(model, dataset, { frames: given });
  return flowRecipe<RiverBatch>(
    model,
    dataset,
    {
      title: "RIVER",
      complete: ({ motions, ...batch }) => batch,
      conditions: (batch, key, mode) => conditionsOf(model, batch, key, mode),
      async preview({ key, signal }) {
        const made = await framesAfter(model.rollout(video, { key, signal, frames: previewFrames(model) }));
        const clips = (await tensorToClips(video)).map((opening, b): Frame[] => [...opening, ...made[b]]);
        const title = `Held-out openings of ${given} frames, continued`;
        return [{ title, video: clips, columns: clips.length, fps: model.input.fps }];
      },
    },
    options,
  );
}

/** Trains RIVER on footage, into the run folder `out`. */
export function trainRiver(options: PriorTrainOptions<River>): Promise<TrainResult & { readonly model: River }> {
  return trainFlowModel<River, z.output<typeof RiverPreset>, RiverBatch>(
    {
      title: "RIVER",
      presets: new URL("../../presets/", import.meta.url),
      schema: RiverPreset,
      translate: riverPreset,
      create: (settings, parts, key) => new River(settings, parts, key),
      recipe: riverRecipe,
    },
    options,
  );
}
