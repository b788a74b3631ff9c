import type { TaskOptions } from "@reverie/base";
import type { Dataset } from "@reverie/datasets";
import { discriminatorLoss, openPerceptualLoss, PatchDiscriminator } from "@reverie/losses";
import { type Key, randomKey, type Tensor } from "@reverie/tensor";
import { reconstructionRecipe } from "@reverie/tokenize";
import type { Objective, Recipe } from "@reverie/train";
import type { LossSettings } from "../config.js";
import { vqGanLoss } from "../loss.js";
import type { VqGan } from "../vqgan.js";
import type { VqGanPreset } from "./presets.js";

/** Codebooks, and the layers that meet pixels or latents. */
const ADAM_ONLY = /quant|conv_in|conv_out/;
const ADVERSARIAL = "adversarial";

interface Batch {
  readonly video: Tensor;
}

export async function vqGanRecipe(
  model: VqGan,
  dataset: Dataset,
  { data, loss, training }: Pick<VqGanPreset, "data" | "loss" | "training">,
  { key = randomKey(0), ...task }: TaskOptions & { readonly key?: Key } = {},
): Promise<Recipe<Batch>> {
  const { network, config } = model;
  const perceptual =
    loss.perceptual > 0
      ? { network: await openPerceptualLoss(loss.network, task), weight: loss.perceptual }
      : undefined;
  const discriminator = loss.adversarial > 0 ? new PatchDiscriminator(loss.discriminator, key) : undefined;
  const { patch = Number.POSITIVE_INFINITY } = data;
  discriminator?.checkSize(Math.min(patch, dataset.width), Math.min(patch, dataset.height));

  const autoencoder: Objective<Batch> = {
    loss({ video }, { key, mode, phase }) {
      const adversarial =
        discriminator && phase === ADVERSARIAL ? { network: discriminator, weight: loss.adversarial } : undefined;
      return vqGanLoss(model, video, { perceptual, adversarial }, key, mode);
    },
    apply: (statistics) => network.quantizer.update(statistics),
    adamOnly: ADAM_ONLY,
  };
  return {
    ...(await reconstructionRecipe(model, dataset, data)),
    title: "VQGAN",
    model: network,
    auxiliary: discriminator,
    settings: training,
    // A start that was given in steps is another share of a run that is extended.
    identity: {
      model: config,
      loss: { ...loss, start: undefined },
      data: { ...data, fingerprint: dataset.fingerprint },
    },
    phase: (progress) => (discriminator && progress >= loss.start ? ADVERSARIAL : ""),
    objectives: discriminator ? [autoencoder, discriminatorObjective(discriminator, loss)] : [autoencoder],
    start: async (batches, { key }) => network.prepare((await batches.batch(0)).video, key),
    save: (folder, step) => model.save(folder, { step }),
  };
}

/** It judges the reconstructions of the autoencoder's own step, where the original makes them again. */
function discriminatorObjective(discriminator: PatchDiscriminator, settings: LossSettings): Objective<Batch> {
  const { start, kind } = settings;
  return {
    name: "discriminator",
    parameters: discriminator,
    startsAt: start,
    settings: { optimizer: "adam", rate: settings.discriminator.rate, betas: [0.5, 0.9], averaging: 0 },
    loss(_, { outputs, mode }) {
      const [real, fake] = [outputs.real, outputs.fake].map((images) => discriminator.forward(images, mode));
      return { loss: discriminatorLoss(real, fake, kind), metrics: { real: real.mean(), fake: fake.mean() } };
    },
  };
}
