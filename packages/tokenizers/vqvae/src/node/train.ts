import { mergeSettings, parseSettings, type SettingsLayer } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import type { Dataset } from "@reverie/datasets";
import { idleSettings } from "@reverie/quantizers";
import { randomKey } from "@reverie/tensor";
import { openTrainingData, type TokenizerTrainOptions, withStillsFallback } from "@reverie/tokenize";
import { changesOf, type TrainResult, withModelOf } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import { VqVae } from "../vqvae.js";
import { PRESETS, VqVaePreset } from "./presets.js";
import { vqVaeRecipe } from "./recipe.js";

const TINY = { video: "tiny", image: "tiny-image", river: "tiny-river" };

/** Trains a VQ-VAE on footage into the run folder `out`. Single images get the preset `tiny-image` by default. */
export async function trainVqVae(given: TokenizerTrainOptions): Promise<TrainResult & { readonly model: VqVae }> {
  const options = { ...given, startedAt: given.startedAt ?? Date.now() };
  await checkRun(options);
  const initial = options.init === undefined ? undefined : await VqVae.load(options.init, options);
  const config = options.config ?? (initial && TINY[initial.config.architecture]);
  const open = (preset: string | SettingsLayer): Promise<Prepared> => prepare(preset, options, initial);
  const { model, preset, dataset } = await (config ? open(config) : withStillsFallback(options.data, open, TINY));
  try {
    const result = await train(await vqVaeRecipe(model, dataset, preset), { ...options, init: initial?.network });
    return { ...result, model };
  } finally {
    await dataset.dispose();
  }
}

interface Prepared {
  readonly model: VqVae;
  readonly preset: VqVaePreset;
  readonly dataset: Dataset;
}

async function prepare(
  config: string | SettingsLayer,
  options: TokenizerTrainOptions,
  initial?: VqVae,
): Promise<Prepared> {
  const named = await readPreset(PRESETS, config);
  const { value, source } = mergeSettings(withModelOf(initial, named), changesOf(options));
  const preset = parseSettings(VqVaePreset, value, source);
  const { data, training: _, ...settings } = preset;
  const model = new VqVae(settings, randomKey(options.seed ?? 0).fold("weights"));
  model.preprocessing = { size: data.size, ...initial?.preprocessing };
  const dataset = await openTrainingData(model, options);
  model.preprocessing = { ...dataset.preprocessing };
  for (const note of idleSettings(settings.quantizer, (initial ? options.settings : value)?.quantizer))
    options.onNote?.(note);
  return { model, preset, dataset };
}
