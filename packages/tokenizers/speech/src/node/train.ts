import { currentRanks, InputError, mergeSettings, parseSettings, type SettingsLayer } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { openSounds, type SoundDataset, type SoundOptions } from "@reverie/datasets";
import { randomKey, variablesOf } from "@reverie/tensor";
import { changesOf, type SettingsOptions, type TrainOptions, type TrainResult, withModelOf } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import { samplesPerCode } from "../config.js";
import { SpeechVqVae } from "../speech.js";
import { fitMoments } from "./baselines.js";
import { speakerOf } from "./batches.js";
import { Observer } from "./observe.js";
import { hasOriginalNames, translate } from "./original.js";
import { PRESETS, SpeechPreset } from "./presets.js";
import { speechRecipe } from "./recipe.js";

/** Its `config` and `settings` may use the original's names. */
export interface SpeechTrainOptions extends TrainOptions, SettingsOptions, Omit<SoundOptions, "rate"> {
  /** A sound file, a video, a folder of either, or `synth:vowels`. */
  readonly data: string;
  /** A model folder or an original's checkpoint to fine-tune. */
  readonly init?: string;
}

/** A preset, or a file. One in the original's names starts from the original's defaults. */
export async function readSpeechPreset(
  config: string | SettingsLayer,
  options: Pick<TrainOptions, "onNote">,
): Promise<SettingsLayer> {
  const layer = await readPreset(PRESETS, config);
  return hasOriginalNames(layer)
    ? mergeSettings(await readPreset(PRESETS, "original"), translate(layer, options))
    : layer;
}

async function readPlan(options: SpeechTrainOptions, initial?: SpeechVqVae): Promise<SpeechPreset> {
  const preset = await readSpeechPreset(options.config ?? "tiny", options);
  const base = withModelOf(initial, preset, ["window", "epochs", "loss", "record", "training"]);
  const { value, source } = mergeSettings(base, translate(changesOf(options), options));
  return parseSettings(SpeechPreset, value, source);
}

/** New speakers start as the unnamed voice, and a WaveNet may be added. */
async function inheritWeights({ network }: SpeechVqVae, initial: SpeechVqVae): Promise<void> {
  const [own, old] = [network, initial.network].map(variablesOf);
  for (const name of new Set([...own.keys(), ...old.keys()])) {
    const [variable, before] = [own.get(name), old.get(name)];
    if (name.startsWith("wavenet.") && !(variable && before)) continue;
    const isTable = variable === network.speakers?.weight;
    if (
      !variable ||
      !before ||
      String(variable.shape.slice(Number(isTable))) !== String(before.shape.slice(Number(isTable)))
    ) {
      throw new InputError(`--init keeps the model's network, and these settings change ${name}; leave them out`);
    }
    const values = await before.data();
    const row = (i: number): number => values[i < values.length ? i : i % before.shape[1]];
    variable.load(isTable ? Float32Array.from({ length: variable.size }, (_, i) => row(i)) : values);
  }
}

/** A model keeps the statistics that it first trained with. */
async function fitScalers({ config, network }: SpeechVqVae, data: SoundDataset): Promise<void> {
  if (!config.normalize || (await network.inputScaler.mean.floats()).some((mean) => mean !== 0)) return;
  for (const side of ["input", "output"] as const) {
    const { mean, deviation } = fitMoments(data, config, config[side]);
    network[`${side}Scaler`].mean.load(mean);
    network[`${side}Scaler`].deviation.load(deviation);
  }
}

function noteData(
  { config, speakers }: SpeechVqVae,
  data: SoundDataset,
  window: number,
  { onNote }: TrainOptions,
): void {
  const samples = window * samplesPerCode(config);
  const short = data.clips("train").filter((clip) => clip.samples < samples).length;
  if (short > 0)
    onNote?.(
      `${short} training clip(s) are shorter than a window of ${samples / config.rate} s, so silence follows them`,
    );
  if (config.speakerWidth > 0 && speakers.length === 0) {
    onNote?.(`${data.path} names no speakers, so the model has one voice; give each speaker a folder to have more`);
  }
}

/** Trains on speech, into the run folder `out`. */
export async function trainSpeech(given: SpeechTrainOptions): Promise<TrainResult & { readonly model: SpeechVqVae }> {
  const options = { ...given, startedAt: given.startedAt ?? Date.now() };
  await checkRun(options);
  const initial = options.init === undefined ? undefined : await SpeechVqVae.load(options.init, options);
  const { window, epochs, loss, record, training, ...settings } = await readPlan(options, initial);
  const data = await openSounds(options.data, { ...options, rate: settings.rate });
  const clips = data.clips("train");
  const speakers = new Set([...(initial?.speakers ?? []), ...clips.flatMap((clip) => speakerOf(clip) ?? []).sort()]);
  const model = new SpeechVqVae(settings, [...speakers], randomKey(options.seed ?? 0).fold("weights"));
  if (initial) await inheritWeights(model, initial);
  await fitScalers(model, data);
  noteData(model, data, window, options);
  const perStep = training.batch * training.accumulate * currentRanks().size;
  const steps = epochs === undefined ? training.steps : Math.ceil((epochs * clips.length) / perStep);
  const observer = new Observer(model);
  try {
    const recipe = await speechRecipe(model, data, observer, {
      window,
      loss,
      record,
      training: { ...training, steps },
    });
    return { ...(await train(recipe, { ...options, init: initial && model.network })), model };
  } finally {
    await observer.dispose();
  }
}
