import { InputError, parseSettings } from "@reverie/base";
import { randomKey } from "@reverie/tensor";
import { checkRun, type Stage, type StagedResult, train, trainInStages } from "@reverie/train/node";
import { Music } from "../music.js";
import { MusicPreset, PRESETS } from "./presets.js";
import { codecRecipe, priorRecipe } from "./recipes.js";
import { copyWeights, openAudible, readPlan, type SoundTrainOptions } from "./run.js";

/** Trains the codec into `out/tokenizer`, and then its prior into `out`, which holds both. */
export async function trainMusic(given: SoundTrainOptions): Promise<StagedResult & { readonly model: Music }> {
  const options = { ...given, startedAt: given.startedAt ?? Date.now() };
  await checkRun(options);
  const name = options.init ?? options.tokenizer;
  const initial = name === undefined ? undefined : await Music.load(name, options);
  const inherited = options.init === undefined ? undefined : initial?.prior;
  const { prior: _, ...codecSettings } = initial?.config ?? {};
  const { value, source } = await readPlan(PRESETS, options, {
    ...codecSettings,
    ...(inherited && { prior: inherited.config }),
  });
  const preset = parseSettings(MusicPreset, value, source);
  const { data, loss, training, priorShare, priorTraining, ...settings } = preset;
  const key = randomKey(options.seed ?? 0).fold("weights");
  const [first, whole] = [{ ...settings, prior: undefined }, settings].map((each) => new Music(each, key));
  if (initial && name) await copyWeights(first.codec, initial.codec, name);
  if (inherited && name) await copyWeights(whole.prior ?? {}, inherited, name);
  const material = await openAudible(options.data, { ...options, rate: settings.sampleRate });

  const stages: Stage[] = [];
  if (options.tokenizer === undefined && !inherited) {
    stages.push({
      name: "tokenizer",
      share: 1 - priorShare,
      train: (stage) => train(codecRecipe(first, material, preset), stage),
    });
  }
  const { prior } = whole;
  if (prior && priorShare > 0) {
    stages.push({
      name: "prior",
      share: priorShare,
      async train(stage, previous) {
        // Read back even when it was just trained, so that a resumed run sees the very same codec.
        const trained = previous === undefined ? first : await Music.load(previous, { signal: options.signal });
        await copyWeights(whole.codec, trained.codec, previous ?? options.out);
        return train(await priorRecipe(whole, prior, material, preset), stage);
      },
    });
  }
  if (stages.length === 0) {
    throw new InputError(
      "the tokenizer is kept and the settings have no prior, so there is nothing to train; add a prior",
    );
  }
  try {
    const result = await trainInStages(stages, options);
    return { ...result, model: stages.at(-1)?.name === "prior" && result.folder === options.out ? whole : first };
  } finally {
    await Promise.all([first.dispose(), whole.dispose()]);
  }
}
