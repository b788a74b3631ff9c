import { mergeSettings, parseSettings } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { isModelFolder, openCheckpoint } from "@reverie/checkpoint";
import { idleSettings } from "@reverie/quantizers";
import { randomKey } from "@reverie/tensor";
import { openTrainingData, type TokenizerTrainOptions } from "@reverie/tokenize";
import { changesOf, type TrainResult, withModelOf } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import { holdsLpips } from "../import.js";
import { VqGan } from "../vqgan.js";
import { PRESETS, VqGanPreset } from "./presets.js";
import { vqGanRecipe } from "./recipe.js";
import { fromTaming } from "./taming.js";

/** Trains a VQGAN on footage into the run folder `out`. `config` may be a file of taming-transformers. */
export async function trainVqGan(given: TokenizerTrainOptions): Promise<TrainResult & { readonly model: VqGan }> {
  const options = { ...given, startedAt: given.startedAt ?? Date.now() };
  await checkRun(options);
  const { initial, lpips } = await openInitial(options);
  // The high rate and the patches of `tiny` would undo what a network with norms and attention has learned.
  const { config = initial && initial.config.groups > 0 ? "f8_small" : "tiny" } = options;
  const named = fromTaming(await readPreset(PRESETS, config), options.steps);
  const base = withModelOf(initial, named, ["loss", "data", "training"]);
  const { value, source } = mergeSettings(base, changesOf(options));
  const { loss, data, training, ...settings } = parseSettings(VqGanPreset, value, source);
  for (const note of idleSettings(settings.quantizer, (initial ? options.settings : value)?.quantizer))
    options.onNote?.(note);
  if (lpips && loss.network === undefined && loss.perceptual > 0) {
    loss.network = lpips;
    options.onNote?.(`the perceptual loss is the LPIPS in ${lpips}; loss.network=gradient is much cheaper`);
  }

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

/** The model to fine-tune, and its name if it comes with LPIPS. */
async function openInitial({
  init,
  settings: _,
  ...task
}: TokenizerTrainOptions): Promise<{ initial?: VqGan; lpips?: string }> {
  if (init === undefined) return {};
  if (await isModelFolder(init, task)) return { initial: await VqGan.load(init, task) };
  const checkpoint = await openCheckpoint(init, task);
  return { initial: await VqGan.import(checkpoint, task), lpips: holdsLpips(checkpoint) ? init : undefined };
}
