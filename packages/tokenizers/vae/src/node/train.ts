import { mergeSettings, parseSettings, type SettingsLayer } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { parseFootage } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import { openTrainingData, type TokenizerTrainOptions } from "@reverie/tokenize";
import { changesOf, type TrainResult, withModelOf } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import { Vae } from "../vae.js";
import { PRESETS, VaePreset } from "./presets.js";
import { vaeRecipe } from "./recipe.js";

/** Trains an autoencoder or a VAE on images, or on the frames of video, into the run folder `out`. */
export async function trainVae(given: TokenizerTrainOptions): Promise<TrainResult & { readonly model: Vae }> {
  const options = { ...given, startedAt: given.startedAt ?? Date.now() };
  await checkRun(options);
  const initial = options.init === undefined ? undefined : await Vae.load(options.init, options);
  const named = await readPreset(PRESETS, options.config ?? "tiny");
  const base = initial ? withModelOf(initial, named) : withImageSize(named, options);
  const { value, source } = mergeSettings(base, changesOf(options));
  const { data, training, ...settings } = parseSettings(VaePreset, value, source);

  const model = new Vae(settings, randomKey(options.seed ?? 0).fold("weights"));
  model.preprocessing = { size: settings.image ?? data.size, ...initial?.preprocessing };
  const dataset = await openTrainingData(model, options);
  try {
    model.preprocessing = { ...dataset.preprocessing };
    const recipe = await vaeRecipe(model, dataset, { data, training });
    return { ...(await train(recipe, { ...options, init: initial?.network })), model };
  } finally {
    await dataset.dispose();
  }
}

/** Where one latent holds a whole picture, the size of the pictures decides the network's. */
function withImageSize(preset: SettingsLayer, options: TokenizerTrainOptions): SettingsLayer {
  const { size } = parseFootage(options);
  return size && preset.value.image ? mergeSettings(preset, { value: { image: size }, source: "size" }) : preset;
}
