import { createHash } from "node:crypto";
import { InputError, leaderFirst, mergeSettings, parseSettings } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { type CaptionOptions, type Dataset, openDataset } from "@reverie/datasets";
import { parseFootage } from "@reverie/media";
import { randomKey, variablesOf } from "@reverie/tensor";
import { preparationSeconds, type TokenizerTrainOptions } from "@reverie/tokenize";
import { changesOf, type TrainResult, withModelOf } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import { TextToVideo } from "../model.js";
import { chooseHeldOut, languageOf, meaningOf } from "./captions.js";
import { type Captioned, randomFrames, readPairs, understood } from "./data.js";
import { PRESETS, TextToVideoPreset } from "./presets.js";
import { textToVideoRecipe } from "./recipe.js";

export type TextToVideoTrainOptions = TokenizerTrainOptions & CaptionOptions;

/** Trains on captioned clips, into the run folder `out`. */
export async function trainTextToVideo(
  given: TextToVideoTrainOptions,
): Promise<TrainResult & { readonly model: TextToVideo }> {
  const options = { ...given, startedAt: given.startedAt ?? Date.now() };
  await checkRun(options);
  const initial = options.init === undefined ? undefined : await TextToVideo.load(options.init, options);
  const { data, loss, training, ...settings } = await readPlan(options, initial);
  // A first attempt that fails on one rank must not leave the others waiting.
  const { dataset, frames } = await leaderFirst(() => openClips(options, settings));
  try {
    const pairs = await readPairs(dataset, options);
    const all = pairs("train");
    const heldOut = chooseHeldOut(all.map(captionOf), data.holdOut);
    const kept = without(all, heldOut);
    if (kept.length === 0) throw new InputError(`${dataset.path}: no training clip has a caption; add captions`);
    const language = languageOf(kept.map(captionOf), heldOut);
    const key = randomKey(options.seed ?? 0).fold("weights");
    const model = new TextToVideo({ ...settings, frames }, initial ? withWordsOf(initial, language) : language, key);
    if (initial) await inheritWeights(model, initial);
    // Fine-tuning measures it anew, since no gradient could change it.
    const clips = kept.map(({ clip }) => clip);
    await model.network.backdrop?.fit(await randomFrames(dataset, clips, key.fold("backdrop")));
    model.preprocessing = { ...dataset.preprocessing, fps: dataset.fps };
    noteLongClips(dataset, frames, options);
    const captioned = {
      dataset,
      train: understood(kept, model.vocabulary),
      val: understood(without(pairs("val"), heldOut), model.vocabulary),
      fingerprint: createHash("sha256").update(dataset.fingerprint).update(all.map(captionOf).join("\n")).digest("hex"),
    };
    const recipe = textToVideoRecipe(model, captioned, { data, loss, training }, key.fold("discriminator"));
    return { ...(await train(recipe, { ...options, init: initial && model.network })), model };
  } finally {
    await dataset.dispose();
  }
}

const captionOf = ({ caption }: Captioned): string => caption;

function without(pairs: readonly Captioned[], meanings: readonly string[]): Captioned[] {
  const banned = new Set([...new Set(pairs.map(captionOf))].filter((caption) => meanings.includes(meaningOf(caption))));
  return pairs.filter(({ caption }) => !banned.has(caption));
}

/** Fine-tuning keeps the model's settings, and takes from a preset only how to train. */
async function readPlan(options: TextToVideoTrainOptions, initial?: TextToVideo): Promise<TextToVideoPreset> {
  const preset = await readPreset(PRESETS, options.config ?? "tiny");
  const { value, source } = mergeSettings(
    withModelOf(initial, preset, ["data", "loss", "training"]),
    { value: { size: parseFootage(options).size }, source: "--size" },
    changesOf(options),
  );
  return parseSettings(TextToVideoPreset, value, source);
}

/** New words go after the old, which keep their places. */
function withWordsOf({ language: old }: TextToVideo, language: TextToVideo["language"]): TextToVideo["language"] {
  return { ...language, words: [...new Set([...old.words, ...language.words])] };
}

async function inheritWeights(model: TextToVideo, initial: TextToVideo): Promise<void> {
  const [own, old] = [model, initial].map(({ network }) => variablesOf(network));
  const table = model.network.text.embedding.weight;
  const isAlike = (name: string): boolean => {
    const skipped = own.get(name) === table ? 1 : 0;
    return String(own.get(name)?.shape.slice(skipped)) === String(old.get(name)?.shape.slice(skipped));
  };
  if (![...own.keys(), ...old.keys()].every(isAlike)) {
    throw new InputError("--init keeps the model's size, frames and network; leave out what changes them");
  }
  for (const [name, variable] of own) {
    const values = await variable.floats();
    values.set((await old.get(name)?.floats()) ?? []);
    variable.load(values);
  }
}

function usualLength(dataset: Dataset): number {
  const lengths = dataset.clips("train").map((clip) => clip.frames);
  return lengths.sort((a, b) => a - b)[(lengths.length - 1) >> 1];
}

/** Where every clip is shorter than the preset's, a new model takes their usual length instead. */
async function openClips(
  options: TextToVideoTrainOptions,
  { frames: wanted, size }: TextToVideo["config"],
): Promise<{ dataset: Dataset; frames: number }> {
  const reading = { ...options, size, budgetSeconds: preparationSeconds(options), cuts: false };
  async function open(frames: number): Promise<{ dataset: Dataset; frames: number }> {
    const notes: string[] = [];
    const dataset = await openDataset(options.data, { ...reading, window: frames, onNote: (note) => notes.push(note) });
    for (const note of notes) options.onNote?.(note);
    return { dataset, frames };
  }
  try {
    return await open(wanted);
  } catch (error) {
    if (!(error instanceof InputError) || options.init !== undefined || options.settings?.frames) throw error;
    const any = await openDataset(options.data, { ...reading, window: 2, onNote: undefined });
    const usual = usualLength(any);
    await any.dispose();
    if (usual >= wanted) throw error;
    options.onNote?.(`the clips are short, so the model will make ${usual} frames instead of ${wanted}`);
    return open(usual);
  }
}

function noteLongClips(dataset: Dataset, frames: number, { onNote }: TextToVideoTrainOptions): void {
  const usual = usualLength(dataset);
  if (usual < 2 * frames) return;
  const rate = Number(((dataset.fps * frames) / usual).toPrecision(2));
  onNote?.(`the model sees ${frames} of a clip's ${usual} frames at a time; if captions tell more, try --fps ${rate}`);
}
