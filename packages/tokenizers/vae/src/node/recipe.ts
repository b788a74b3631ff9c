import type { Dataset } from "@reverie/datasets";
import { concat, type Key, type Tensor } from "@reverie/tensor";
import { reconstructionRecipe } from "@reverie/tokenize";
import type { Preview, Recipe } from "@reverie/train";
import { denoise } from "../edit.js";
import { addNoise, vaeLoss } from "../loss.js";
import { sampleImages } from "../sample.js";
import type { Vae } from "../vae.js";
import type { VaePreset } from "./presets.js";

const COLUMNS = 8;
/** The layers that meet pixels or latents. */
const ADAM_ONLY = /^(encoder\.0|mu|log_var|expand|output)\./;

export async function vaeRecipe(
  model: Vae,
  dataset: Dataset,
  { data, training }: Pick<VaePreset, "data" | "training">,
): Promise<Recipe<{ readonly video: Tensor }>> {
  const { network, config } = model;
  const shared = await reconstructionRecipe(model, dataset, data);
  return {
    ...shared,
    title: config.variational ? "VAE" : "Autoencoder",
    model: network,
    settings: training,
    identity: { model: config, data: { ...data, fingerprint: dataset.fingerprint } },
    objectives: [
      {
        loss({ video }, { key, mode }) {
          const { latents, ...result } = vaeLoss(model, video.rearrange("b c t h w -> (b t) c h w"), key, mode);
          if (!config.variational) network.follow(latents);
          return result;
        },
        adamOnly: ADAM_ONLY,
      },
    ],
    preview: async (context) => [
      ...(await shared.preview(context)),
      ...(await ownPreviews(model, dataset, context.key)),
    ],
    save: (folder, step) => model.save(folder, { step }),
  };
}

async function ownPreviews(model: Vae, dataset: Dataset, key: Key): Promise<Preview[]> {
  const { image, noise } = model.config;
  const previews: Preview[] = [];
  if (image) {
    previews.push({
      title: "Samples",
      video: await sampleImages(model, { key, count: 2 * COLUMNS }),
      columns: COLUMNS,
    });
  }
  if (noise === 0) return previews;
  for await (const { video } of dataset.windows("val", { frames: 1, batchSize: COLUMNS, limit: COLUMNS })) {
    const noisy = addNoise(video, noise, key);
    const both = concat([noisy, await denoise(model, noisy)], 0);
    previews.push({ title: "With noise above, denoised below", video: both, columns: video.shape[0] });
  }
  return previews;
}
