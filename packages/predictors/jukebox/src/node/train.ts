import { InputError, isRecord, parseSettings } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { copyWeights, openAudible, readPlan, type SoundTrainOptions } from "@reverie/music/node";
import { randomKey } from "@reverie/tensor";
import { checkRun, type Stage, type StagedResult, train, trainInStages } from "@reverie/train/node";
import { LEVELS } from "../config.js";
import { Jukebox } from "../jukebox.js";
import { withNames } from "./names.js";
import { JukeboxPreset, PRESETS } from "./presets.js";
import { priorRecipe, vqVaeRecipe } from "./recipes.js";

/** Fine-tuning keeps the model's settings, and takes from a preset how to train and any prior that the model lacks. */
async function planOf(options: SoundTrainOptions, initial?: Jukebox): Promise<JukeboxPreset> {
  const { priors: own } = (await readPreset(PRESETS, options.config ?? "tiny")).value;
  const priors = { ...(isRecord(own) && own), ...(options.init !== undefined && initial?.config.priors) };
  const { value, source } = await readPlan(PRESETS, options, initial && { ...initial.config, priors });
  return parseSettings(JukeboxPreset, value, source);
}

/** Gives `to` the VQ-VAE of `from`, and the first `priors` of its priors. */
async function inherit(to: Jukebox, from: Jukebox, priors: number, location: string): Promise<void> {
  const partsOf = (model: Jukebox): object => ({ vqvae: model.vqvae.network, priors: model.priors.slice(0, priors) });
  await copyWeights(partsOf(to), partsOf(from), location);
}

/**
 * Trains the VQ-VAE into `out/tokenizer`, then priors into `out/top`, `out/middle` and `out`. Each of those folders is
 * a model, with all the parts that had been trained by then.
 */
export async function trainJukebox(given: SoundTrainOptions): Promise<StagedResult & { readonly model: Jukebox }> {
  const options = { ...given, startedAt: given.startedAt ?? Date.now() };
  await checkRun(options);
  const name = options.init ?? options.tokenizer;
  const initial = name === undefined ? undefined : await Jukebox.load(name, options);
  const inherited = options.init === undefined ? 0 : (initial?.priors.length ?? 0);
  const preset = await planOf(options, initial);
  const { sampleRate, vqvae, priors, shares } = preset;
  const key = randomKey(options.seed ?? 0).fold("weights");
  // Settings that do not fit together are refused now, and not after the first stage.
  let model = new Jukebox({ sampleRate, vqvae, priors });
  if (initial && name) await inherit(model, initial, inherited, name);

  const material = await openAudible(options.data, { ...options, rate: sampleRate, clips: preset.data.clips });
  const tables = model.priors.flatMap(({ config }) => config.labels ?? []);
  const old = initial && inherited > 0 ? initial.vocabulary : model.vocabulary;
  const vocabulary = withNames(old, material.dataset.clips("train"), tables, options);

  /** The model with its first `count` priors. The weights come from the stage before, and for the newest from `init`. */
  async function grow(count: number, previous?: string): Promise<Jukebox> {
    await model.dispose();
    const some = Object.fromEntries(LEVELS.slice(0, count).map((level) => [level, priors[level]]));
    model = new Jukebox({ sampleRate, vqvae, priors: some }, vocabulary, key);
    if (initial && name) await inherit(model, initial, Math.min(count, inherited), name);
    // Read back even when it was just trained, so that a resumed run sees the very same weights.
    if (previous) await inherit(model, await Jukebox.load(previous, { signal: options.signal }), count - 1, previous);
    return model;
  }

  const stages = LEVELS.slice(0, model.priors.length).map(
    (level, index): Stage => ({
      name: level,
      share: shares[level],
      train: async (stage, previous) =>
        train(await priorRecipe(await grow(index + 1, previous), level, material.dataset, preset), stage),
    }),
  );
  if (options.tokenizer === undefined && inherited === 0) {
    stages.unshift({
      name: "tokenizer",
      share: shares.tokenizer,
      train: async (stage) => train(await vqVaeRecipe(await grow(0), material, preset), stage),
    });
  }
  if (stages.length === 0)
    throw new InputError(
      "the tokenizer is kept and the settings have no priors, so there is nothing to train; add priors",
    );
  const result = await trainInStages(stages, options).finally(() => model.dispose());
  return { ...result, model };
}
