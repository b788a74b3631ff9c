// What the training of any model of sound starts with.
import { InputError, isRecord, mean, mergeSettings, type SettingsLayer } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { loadWeights, weightsOf } from "@reverie/checkpoint";
import { openSounds, type SoundDataset, type SoundOptions } from "@reverie/datasets";
import { SILENCE } from "@reverie/media/sound";
import { variablesOf } from "@reverie/tensor";
import { changesOf, type SettingsOptions, type TrainOptions } from "@reverie/train";

const MEASURED = { samples: 4096, limit: 256 };

/** Of its `settings`, `training.batch` and `training.accumulate` reach the priors too. */
export interface SoundTrainOptions
  extends TrainOptions,
    SettingsOptions,
    Pick<SoundOptions, "start" | "end" | "strict"> {
  /** A sound file, a video, a folder of either, or `synth:tunes`. */
  readonly data: string;
  /** A model to fine-tune. One with a prior keeps its tokenizer as it is. */
  readonly init?: string;
  /** A trained model, whose tokenizer is kept, so that only priors are trained. */
  readonly tokenizer?: string;
}

/** The preset, with the settings that a given model fixes in place of its own, and then the user's changes. */
export async function readPlan(presets: URL, options: SoundTrainOptions, fixed: object = {}): Promise<SettingsLayer> {
  if (options.init !== undefined && options.tokenizer !== undefined) {
    throw new InputError("--init brings its own tokenizer; leave out --tokenizer");
  }
  const preset = await readPreset(presets, options.config ?? "tiny");
  const changes = changesOf(options);
  const { batch, accumulate } = isRecord(changes.value.training) ? changes.value.training : {};
  const groups = Object.keys(preset.value).filter((name) => name.endsWith("Training"));
  return mergeSettings(
    { value: { ...preset.value, ...fixed }, source: preset.source },
    {
      value: Object.fromEntries(["priorTraining", ...groups].map((name) => [name, { batch, accumulate }])),
      source: changes.source,
    },
    changes,
  );
}

/** Opens sound to train on, and measures its mean square. Silence is refused. */
export async function openAudible(
  path: string,
  options: SoundOptions,
): Promise<{ dataset: SoundDataset; variance: number }> {
  const dataset = await openSounds(path, options);
  const energies = dataset.windows("train", MEASURED).map(({ clip, start }) => {
    const samples = clip.read(start, Math.min(MEASURED.samples, clip.samples));
    return samples.reduce((sum, x) => sum + x * x, 0) / samples.length;
  });
  const variance = mean(energies);
  if (Math.sqrt(variance) < SILENCE)
    throw new InputError(`${path}: is silent, so there is nothing to learn; name other sound`);
  return { dataset, variance };
}

/** Gives `to` the weights of `from`, which must have its shapes. */
export function copyWeights(to: object, from: object, location: string): Promise<void> {
  return loadWeights(variablesOf(to), { location, weights: weightsOf(variablesOf(from)) });
}
