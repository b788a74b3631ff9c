import { InputError, mergeSettings, parseSettings, type SettingsLayer } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import type { Dataset } from "@reverie/datasets";
import { mse, training as trainingMode } from "@reverie/nn";
import { type Key, randomKey, type Tensor } from "@reverie/tensor";
import { openTrainingData, reconstructionRecipe, type TokenizerTrainOptions } from "@reverie/tokenize";
import { changesOf, type Recipe, type TrainResult, withModelOf } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import { SpriteNetwork } from "../tokenizer/sprite.js";
import { Emu3Tokenizer } from "../tokenizer/tokenizer.js";
import { seedLooks } from "./looks.js";
import { TOKENIZER_PRESETS, TokenizerPreset } from "./presets.js";

/** Codebooks, and the layers that meet pixels or latents. */
const ADAM_ONLY = /quant|conv_in|conv_out|conv_[yb]|^time_|^to_/;
/** Beside the quantizer's loss, the squared error counts as if the footage had this variance. */
const VARIANCE = { causal: 0.1, sprite: 0.002 };
const BACKDROP_FRAMES = 101;

/** Checks a preset, and gives its tokenizer untrained. */
export function planTokenizer(
  { value, source }: SettingsLayer,
  key?: Key,
): { tokenizer: Emu3Tokenizer; preset: TokenizerPreset } {
  const preset = parseSettings(TokenizerPreset, value, source);
  const { data, training: _, ...settings } = preset;
  const tokenizer = new Emu3Tokenizer(settings, key);
  tokenizer.preprocessing = { size: "size" in settings ? settings.size : data.size };
  return { tokenizer, preset };
}

async function tokenizerRecipe(
  tokenizer: Emu3Tokenizer,
  dataset: Dataset,
  { data, training }: TokenizerPreset,
): Promise<Recipe<{ readonly video: Tensor }>> {
  const { network, config } = tokenizer;
  return {
    title: "Emu3's tokenizer",
    model: network,
    settings: training,
    identity: { model: config, data: { ...data, fingerprint: dataset.fingerprint } },
    ...(await reconstructionRecipe(tokenizer, dataset, data)),
    objectives: [
      {
        loss({ video }, { key, mode }) {
          const { vectors, loss, metrics, statistics } = network.quantize(network.encode(video, mode), key);
          const reconstruction = mse(network.decode(vectors, mode), video).div(VARIANCE[config.architecture]);
          return { loss: reconstruction.add(loss), metrics: { reconstruction, ...metrics }, statistics };
        },
        apply: (statistics) => network.quantizer.update(statistics),
        adamOnly: ADAM_ONLY,
      },
    ],
    async start(batches, { key }) {
      if (network instanceof SpriteNetwork) await seedLooks(network, batches, key);
      else await network.prepare((await batches.batch(0)).video, key, trainingMode());
    },
    save: (folder, step) => tokenizer.save(folder, { step }),
  };
}

/** Fine-tuning measures it anew, since no gradient could change it. */
async function fitBackdrop({ backdrop, geometry }: SpriteNetwork, dataset: Dataset, key: Key): Promise<void> {
  const [, height, width] = geometry.stride;
  if (dataset.width !== width || dataset.height !== height) {
    const wanted = `{width: ${dataset.width}, height: ${dataset.height}}`;
    throw new InputError(
      `size: this tokenizer's frames are ${width}x${height}; leave it out, or change the tokenizer's own setting "size" to ${wanted}`,
    );
  }
  const loader = dataset.loader({ key, batchSize: BACKDROP_FRAMES, frames: 1 });
  await backdrop.fit((await loader.batch(0).finally(() => loader.dispose())).video);
}

/** Trains Emu3's tokenizer of images and video, into the run folder `out`. */
export async function trainEmu3Tokenizer(
  given: TokenizerTrainOptions,
): Promise<TrainResult & { readonly model: Emu3Tokenizer }> {
  const options = { ...given, startedAt: given.startedAt ?? Date.now() };
  await checkRun(options);
  const initial = options.init === undefined ? undefined : await Emu3Tokenizer.load(options.init, options);
  const named = await readPreset(
    TOKENIZER_PRESETS,
    options.config ?? (initial?.config.architecture === "sprite" ? "sprite" : "tiny"),
  );
  const key = randomKey(options.seed ?? 0).fold("weights");
  const { tokenizer, preset } = planTokenizer(mergeSettings(withModelOf(initial, named), changesOf(options)), key);
  tokenizer.preprocessing = { ...tokenizer.preprocessing, ...initial?.preprocessing };
  const dataset = await openTrainingData(tokenizer, options);
  try {
    tokenizer.preprocessing = { ...dataset.preprocessing };
    const { network } = initial ?? tokenizer;
    if (network instanceof SpriteNetwork) await fitBackdrop(network, dataset, key.fold("backdrop"));
    const result = await train(await tokenizerRecipe(tokenizer, dataset, preset), {
      ...options,
      init: initial?.network,
    });
    return { ...result, model: tokenizer };
  } finally {
    await dataset.dispose();
  }
}
