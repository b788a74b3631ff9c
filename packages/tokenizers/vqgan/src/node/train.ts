import { mergeSettings, parseSettings, type SettingsLayer } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { randomKey } from "@reverie/tensor";
import { openTrainingData, type TokenizerTrainOptions } from "@reverie/tokenize";
import type { TrainResult } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import { VqGan } from "../vqgan.js";
import { PRESETS, VqGanPreset } from "./presets.js";
import { vqGanRecipe } from "./recipe.js";
import { fromTaming } from "./taming.js";

/** Trains a VQGAN on footage into the run folder `out`. `config` may be a file of taming-transformers. */
export async function trainVqGan(given: TokenizerTrainOptions): Promise<TrainResult & { readonly model: VqGan }> {
  const options = { ...given, startedAt: given.startedAt ?? Date.now() };
  await checkRun(options);
  const initial = options.init === undefined ? undefined : await VqGan.load(options.init, options);
  const named = fromTaming(await readPreset(PRESETS, options.config ?? "tiny"), options.steps);
  const changes = { value: options.settings ?? {}, source: "settings" };
  const { value, source } = mergeSettings(initial ? withModelOf(initial, named) : named, changes);
  const { loss, data, training, ...settings } = parseSettings(VqGanPreset, value, source);

  const key = randomKey(options.seed ?? 0);
  const model = new VqGan(settings, key.fold("weights"));
  model.preprocessing = { size: data.size, ...initial?.preprocessing };
  const dataset = await openTrainingData(model, options);
  try {
    model.preprocessing = { ...dataset.preprocessing };
    const recipe = await vqGanRecipe(
      model,
      dataset,
      { loss, data, training },
      { ...options, key: key.fold("discriminator") },
    );
    return { ...(await train(recipe, { ...options, init: initial?.network })), model };
  } finally {
    await dataset.dispose();
  }
}

/** Fine-tuning keeps the model's settings, and takes from a preset only how to train. */
function withModelOf({ config }: VqGan, { value: { loss, data, training }, source }: SettingsLayer): SettingsLayer {
  return { value: { ...config, loss, data, training }, source };
}
