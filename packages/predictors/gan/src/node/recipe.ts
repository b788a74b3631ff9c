import type { Dataset } from "@reverie/datasets";
import { clipsToTensor } from "@reverie/media";
import { concat, type Key, type Tensor } from "@reverie/tensor";
import type { Recipe } from "@reverie/train";
import type { Gan } from "../model.js";
import { Critic } from "../network.js";
import { interpolate, sampleImages } from "../sample.js";
import { type GanBatch, ganObjectives } from "./loss.js";
import { findNearest } from "./nearest.js";
import { patchDistance } from "./patches.js";
import { collect, drawSamples, picturesOf, recognise, showsShapes } from "./pictures.js";
import type { GanPreset } from "./presets.js";

const COLUMNS = 8;
const VALIDATED = 256;
const SEARCHED = 1024;

export async function ganRecipe(
  model: Gan,
  dataset: Dataset,
  settings: Pick<GanPreset, "critic" | "loss" | "data" | "training">,
  key: Key,
): Promise<Recipe<GanBatch>> {
  const { generator, config } = model;
  const { loss, data, training } = settings;
  const critic = new Critic(config, settings.critic, key, generator.placement?.ground);
  const images = (video: Tensor): Tensor =>
    (config.grey ? video.mean(1, { keepDims: true }) : video).rearrange("b c t h w -> (b t) c h w");
  const players = { generator, critic, noiseWidth: config.noiseWidth, prepare: images };
  const held = await collect(picturesOf(model, dataset, "val", { limit: VALIDATED }));
  const trained = await collect(picturesOf(model, dataset, "train", { limit: VALIDATED }));
  await generator.placement?.fit(images(clipsToTensor([trained])));
  const isShapes = showsShapes(trained);
  return {
    title: loss.kind.toUpperCase(),
    model: generator,
    auxiliary: critic,
    settings: training,
    identity: { model: config, critic: settings.critic, loss, data: { ...data, fingerprint: dataset.fingerprint } },
    objectives: ganObjectives(players, loss),
    batches(context) {
      const loader = dataset.loader({ ...context, frames: 1, augment: data });
      async function batch(n: number): Promise<GanBatch> {
        const real: Tensor[] = [];
        while (real.length < loss.rounds) real.push((await loader.batch(n * loss.rounds + real.length)).video);
        return { real };
      }
      return { batch, dispose: () => loader.dispose() };
    },
    validation: {
      metric: "patchDistance",
      baselines: { patchDistance: { "training pictures": patchDistance(trained, held) } },
      async run({ key }) {
        const samples = await drawSamples(model, key, VALIDATED);
        return { patchDistance: patchDistance(samples, held), ...(isShapes && recognise(samples)) };
      },
    },
    async preview({ key }) {
      const samples = await sampleImages(model, { key, count: 4 * COLUMNS });
      const row = samples.slice(0, 0, COLUMNS);
      const { pictures } = await findNearest(row, picturesOf(model, dataset, "train", { limit: SEARCHED }));
      const walks = await interpolate(model, { key, count: 2, frames: COLUMNS });
      return [
        { title: "Samples", video: samples },
        { title: "Samples above their nearest training pictures", video: concat([row, pictures], 0) },
        { title: "From one sample to another", video: walks.rearrange("b c t h w -> (b t) c 1 h w") },
      ].map((preview) => ({ ...preview, columns: COLUMNS }));
    },
    save: (folder, step) => model.save(folder, { step }),
  };
}
