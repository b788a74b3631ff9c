import { spreadEvenly } from "@reverie/base";
import type { Dataset } from "@reverie/datasets";
import { asShapes, shapesAccuracy } from "@reverie/datasets";
import type { Key } from "@reverie/tensor";
import type { Recipe, Validation } from "@reverie/train";
import type { TextToVideo } from "../model.js";
import { Discriminator } from "../network/discriminator.js";
import { type Captioned, captionedBatches } from "./data.js";
import { adversaries, type CaptionedBatch } from "./loss.js";
import { matchClips } from "./match.js";
import type { TextToVideoPreset } from "./presets.js";
import { watch } from "./scores.js";

const VALIDATED = { prompts: 160, clips: 24 };
const PREVIEW = { prompts: 4, count: 4 };

export interface CaptionedData {
  readonly dataset: Dataset;
  readonly train: readonly Captioned[];
  readonly val: readonly Captioned[];
  /** Changes with the footage or any caption. */
  readonly fingerprint: string;
}

export function textToVideoRecipe(
  model: TextToVideo,
  data: CaptionedData,
  { data: dataSettings, loss, training }: Pick<TextToVideoPreset, "data" | "loss" | "training">,
  key: Key,
): Recipe<CaptionedBatch> {
  const { config, network, language } = model;
  const { dataset, train, fingerprint } = data;
  const discriminator = new Discriminator(config, network, key);
  const shown = spreadEvenly(language.examples, PREVIEW.prompts);
  return {
    title: "Text-to-video GAN",
    model: network,
    auxiliary: discriminator,
    settings: training,
    identity: { model: config, loss, data: { ...dataSettings, fingerprint } },
    objectives: adversaries(model, discriminator, loss),
    batches: (context) => captionedBatches(model, dataset, train, context),
    validation: validationOf(model, data),
    preview: async (context) => [
      {
        title: `A row each: ${shown.map((prompt) => `“${prompt}”`).join(", ")}`,
        video: await model.generate(shown, { key: context.key, count: PREVIEW.count }),
        columns: PREVIEW.count,
        fps: model.input.fps,
      },
    ],
    save: (folder, step) => model.save(folder, { step }),
  };
}

/** Held-out captions take no part, so they cannot steer the choice of the best weights. */
function validationOf(model: TextToVideo, { dataset, train, val }: CaptionedData): Validation {
  const { examples } = model.language;
  if (examples.every(asShapes)) {
    const prompts = spreadEvenly(examples, VALIDATED.prompts);
    const run: Validation["run"] = async ({ key }) => shapesAccuracy(prompts, await watch(model, prompts, { key }));
    return { metric: "right", goal: "max", run };
  }
  const pairs = spreadEvenly(val.length > 0 ? val : train, VALIDATED.clips);
  return {
    metric: "distance",
    baselines: { ownCaption: { "ignoring the text": 0.5 } },
    run: ({ key }) => matchClips(model, dataset, pairs, { key }),
  };
}
