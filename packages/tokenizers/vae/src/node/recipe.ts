import type { Dataset } from "@reverie/datasets";
import { concat, type Key, type Tensor } from "@reverie/tensor";
import { reconstructionRecipe } from "@reverie/tokenize";
import type { Preview, Recipe, Validation } from "@reverie/train";
import { requireImageSize } from "../config.js";
import { addNoise, vaeLoss } from "../loss.js";
import { sampleImages } from "../sample.js";
import type { Vae } from "../vae.js";
import { evaluateDenoising } from "./denoising.js";
import type { VaePreset } from "./presets.js";

const COLUMNS = 8;
const VALIDATION_PIXELS = 2 ** 19;
/** The layers that meet pixels or latents. */
const ADAM_ONLY = /^(encoder\.0|mu|log_var|expand|output)\./;

export async function vaeRecipe(
  model: Vae,
  dataset: Dataset,
  { data, training }: Pick<VaePreset, "data" | "training">,
): Promise<Recipe<{ readonly video: Tensor }>> {
  const { network, config } = model;
  requireImageSize(config, dataset);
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
          network.density.follow(latents);
          return result;
        },
        adamOnly: ADAM_ONLY,
      },
    ],
    validation: config.noise > 0 ? await denoisingValidation(model, dataset) : shared.validation,
    preview: async (context) => [
      ...(await shared.preview(context)),
      ...(await ownPreviews(model, dataset, context.key)),
    ],
    save: (folder, step) => model.save(folder, { step }),
  };
}

/** A denoiser's best weights are those that do best on noisy frames. */
async function denoisingValidation(model: Vae, dataset: Dataset): Promise<Validation> {
  const options = { split: "val", limit: Math.ceil(VALIDATION_PIXELS / (dataset.width * dataset.height)) } as const;
  const { noisy, blurred } = (await evaluateDenoising(model, dataset, options)).baselines;
  return {
    metric: "denoisedPsnr",
    goal: "max",
    baselines: { denoisedPsnr: { "noisy frames": noisy, "3×3 blur": blurred } },
    run: async () => ({ denoisedPsnr: (await evaluateDenoising(model, dataset, options)).psnr }),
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
    const both = concat([noisy, await model.decodeLatents(await model.encodeLatents(noisy))], 0);
    previews.push({ title: "With noise above, denoised below", video: both, columns: video.shape[0] });
  }
  return previews;
}
