import type { Dataset } from "@reverie/datasets";
import { training as trainingMode } from "@reverie/nn";
import type { Tensor } from "@reverie/tensor";
import { reconstructionRecipe } from "@reverie/tokenize";
import type { Recipe } from "@reverie/train";
import { vqVaeLoss } from "../loss.js";
import type { VqVae } from "../vqvae.js";
import type { VqVaePreset } from "./presets.js";

/** Codebooks, and the layers that meet pixels or latents. */
const ADAM_ONLY = /codebook|quantiz|vq_conv|conv_in|out_conv|conv_stack\.0|convs\.0/;

export async function vqVaeRecipe(
  model: VqVae,
  dataset: Dataset,
  { data, training }: Pick<VqVaePreset, "data" | "training">,
): Promise<Recipe<{ readonly video: Tensor }>> {
  const { network, config } = model;
  return {
    ...(await reconstructionRecipe(model, dataset, data)),
    title: "VQ-VAE",
    model: network,
    settings: training,
    identity: { model: config, data: { ...data, fingerprint: dataset.fingerprint } },
    objectives: [
      {
        loss: ({ video }, { key, mode }) => vqVaeLoss(model, video, key, mode),
        apply: (statistics) => network.quantizer.update(statistics),
        adamOnly: ADAM_ONLY,
      },
    ],
    async start(batches, { key }) {
      // On batch statistics, since the running ones mean nothing yet.
      await network.prepare((await batches.batch(0)).video, key, trainingMode());
    },
    save: (folder, step) => model.save(folder, { step }),
  };
}
