import { mergeSettings, parseSettings } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { openDataset } from "@reverie/datasets";
import { parseFootage } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import { preparationSeconds, type TokenizerTrainOptions } from "@reverie/tokenize";
import { changesOf, type TrainResult, withModelOf } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import { Gan } from "../model.js";
import { GanPreset, PRESETS } from "./presets.js";
import { ganRecipe } from "./recipe.js";

/** Trains a GAN, a WGAN or a WGAN-GP on images, or on the frames of video, into the run folder `out`. */
export async function trainGan(given: TokenizerTrainOptions): Promise<TrainResult & { readonly model: Gan }> {
  const options = { ...given, startedAt: given.startedAt ?? Date.now() };
  await checkRun(options);
  const initial = options.init === undefined ? undefined : await Gan.load(options.init, options);
  const preset = await readPreset(PRESETS, options.config ?? "tiny");
  const { value, source } = mergeSettings(
    // Fine-tuning keeps the generator's settings, and takes from a preset the critic and how to train.
    withModelOf(initial, preset, ["critic", "loss", "data", "training"]),
    { value: { image: parseFootage(options).size }, source: "--size" },
    changesOf(options),
  );
  const { critic, loss, data, training, ...settings } = parseSettings(GanPreset, value, source);
  const key = randomKey(options.seed ?? 0).fold("weights");
  const model = new Gan(settings, key);
  const reading = { ...options, size: settings.image, window: 1, budgetSeconds: preparationSeconds(options) };
  const dataset = await openDataset(options.data, reading);
  try {
    model.preprocessing = { ...dataset.preprocessing };
    const recipe = await ganRecipe(model, dataset, { critic, loss, data, training }, key.fold("critic"));
    // Fine-tuning keeps the ground that was just measured, since no gradient could change it.
    const [own, old] = [model, initial].map((gan) => gan?.generator.placement?.ground);
    if (own && own.size === old?.size) old.load(await own.floats());
    return { ...(await train(recipe, { ...options, init: initial?.generator })), model };
  } finally {
    await dataset.dispose();
  }
}
