import { InputError, mergeSettings, parseSettings } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { requireCodes, type Tokenizer } from "@reverie/contracts";
import { type CaptionOptions, type Dataset, openDataset } from "@reverie/datasets";
import { sizeFor } from "@reverie/priors";
import { type PriorTrainOptions, preparationBudget } from "@reverie/priors/node";
import { type Key, randomKey } from "@reverie/tensor";
import { type DataOptions, withPreprocessing } from "@reverie/tokenize";
import { changesOf, type TrainResult, withModelOf } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import { cellOf, gridOf, tokenizerOf } from "../draw.js";
import { Emu3 } from "../emu3.js";
import { learnTokenizerFile } from "../text/bytes.js";
import { TextTokenizer } from "../text/text.js";
import { Vocabulary } from "../vocabulary.js";
import { captionsOf, distinctCaptions, languageOf, textsOf } from "./captions.js";
import { Emu3Preset, PRESETS } from "./presets.js";
import { emu3Recipe } from "./recipe.js";
import { Sequences } from "./sequences.js";

export type Emu3TrainOptions = PriorTrainOptions<Emu3> & CaptionOptions;

interface Origins {
  readonly tokenizer: Tokenizer;
  readonly dataset?: Dataset;
  readonly captions?: readonly string[];
  /** Its text and its vocabulary are kept. */
  readonly init?: Emu3;
}

/** A preset's model, untrained. It refuses footage whose samples would not fit its context. */
export function createEmu3(preset: Emu3Preset, { tokenizer, dataset, captions = [], init }: Origins, key?: Key): Emu3 {
  const { data, training: _, tokenizer: __, tokenizerShare: ___, ...settings } = preset;
  const text = init?.text ?? new TextTokenizer(learnTokenizerFile(textsOf(captions), data.textTokens));
  const vocabulary =
    init?.vocabulary ?? Vocabulary.after(text.size, requireCodes(tokenizer, { by: "Emu3" }).spec.codebooks);
  const language = languageOf(captions, init?.parts);
  const preprocessing = dataset?.preprocessing ?? { size: sizeFor(tokenizer) };
  const model = new Emu3(
    settings,
    { vocabulary: vocabulary.config, tokenizer, text, language, preprocessing, fps: dataset?.fps },
    key,
  );
  new Sequences(model).rowLength(captions);
  return model;
}

/** Opens footage in windows of `frames`, prepared as the tokenizer's own was. */
export async function openEmu3Data(
  data: string | readonly string[],
  { tokenizer, frames, ...options }: DataOptions & { readonly tokenizer?: Tokenizer; readonly frames: number },
): Promise<Dataset> {
  if ([data].flat().some((path) => /\.npy$/i.test(path)))
    throw new InputError(`${data}: Emu3 learns from footage, not from codes; name the footage`);
  if (!tokenizer)
    throw new InputError("this model has no tokenizer of pictures, so it cannot read footage; use an Emu3 model");
  // What does not fit is refused before any decoding.
  const coder = requireCodes(tokenizer, { by: "Emu3" });
  gridOf(coder, cellOf(coder), frames > 1 ? frames : undefined);
  const prepared = withPreprocessing(tokenizer, options);
  return openDataset(data, { ...prepared, size: prepared.size ?? sizeFor(tokenizer), window: frames });
}

/** Trains on footage, with captions if it has any, into the run folder `out`. */
export async function trainEmu3(given: Emu3TrainOptions): Promise<TrainResult & { readonly model: Emu3 }> {
  const { init, tokenizer = init && tokenizerOf(init), startedAt = Date.now() } = given;
  const options = { ...given, startedAt };
  await checkRun(options);
  if (!tokenizer) throw new InputError("Emu3 needs a tokenizer; give one, or train it first with trainEmu3Tokenizer");
  const named = await readPreset(PRESETS, options.config ?? "tiny");
  const { value, source } = mergeSettings(withModelOf(init, named), changesOf(options));
  const preset = parseSettings(Emu3Preset, value, source);
  const budget = preparationBudget(options);
  const { size = init?.preprocessing?.size, budgetSeconds = budget.decoding() } = options;
  const dataset = await openEmu3Data(options.data, {
    ...options,
    size,
    budgetSeconds,
    tokenizer,
    frames: preset.frames,
  });
  try {
    const [all, clips] = [await captionsOf(dataset, options), dataset.clips("train")];
    const bare = clips.filter((clip) => !all.has(clip));
    if (bare.length === clips.length)
      options.onNote?.("no clip has a caption, so the model will learn to draw, but not to follow text or to answer");
    else if (bare.length > 0) options.onNote?.(`${bare.length} clip(s) have no caption, such as ${bare[0].source}`);
    const origins = { tokenizer, dataset, captions: distinctCaptions(all, clips), init };
    const model = createEmu3(preset, origins, randomKey(options.seed ?? 0).fold("weights"));
    const recipe = await emu3Recipe(model, dataset, all, { ...options, ...preset, budgetSeconds: budget.encoding() });
    return { ...(await train(recipe, { ...options, init: init?.network }).finally(recipe.dispose)), model };
  } finally {
    await dataset.dispose();
  }
}
