import { mergeSettings, parseSettings } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { randomKey } from "@reverie/tensor";
import { preparationSeconds, type TokenizerTrainOptions } from "@reverie/tokenize";
import { changesOf, type TrainResult, withModelOf } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import { Zwm } from "../zwm.js";
import { openPairs } from "./pairs.js";
import { PRESETS, ZwmPreset } from "./presets.js";
import { zwmRecipe } from "./recipe.js";

/** Trains on pairs of frames from any footage, into the run folder `out`. */
export async function trainZwm(given: TokenizerTrainOptions): Promise<TrainResult & { readonly model: Zwm }> {
  const options = { ...given, startedAt: given.startedAt ?? Date.now() };
  await checkRun(options);
  const initial = options.init === undefined ? undefined : await Zwm.load(options.init, options);
  const preset = withModelOf(initial, await readPreset(PRESETS, options.config ?? "tiny"));
  const { value, source } = mergeSettings(preset, changesOf(options));
  const { data, training, ...settings } = parseSettings(ZwmPreset, value, source);

  const model = new Zwm(settings, randomKey(options.seed ?? 0).fold("weights"));
  model.preprocessing = { size: data.size, filter: data.filter, ...initial?.preprocessing };
  const dataset = await openPairs(model, options.data, { ...options, budgetSeconds: preparationSeconds(options) });
  model.preprocessing = { ...dataset.preprocessing };
  const recipe = zwmRecipe(model, dataset, { data, training });
  try {
    return { ...(await train(recipe, { ...options, init: initial?.network })), model };
  } finally {
    await recipe.dispose();
    await dataset.dispose();
  }
}
