import type { SoundDataset } from "@reverie/datasets";
import type { Sound } from "@reverie/media/sound";
import { compile, type Tensor } from "@reverie/tensor";
import type { Recipe } from "@reverie/train";
import { codecLoss, priorLoss } from "../loss.js";
import type { Music } from "../music.js";
import type { Prior } from "../network/prior.js";
import { SignalToNoise } from "../snr.js";
import { variedSounds } from "./batches.js";
import type { MusicPreset } from "./presets.js";
import { priorJudge } from "./prior-scores.js";
import { plainCopy, stretchesOf } from "./scores.js";

const VALIDATED_WINDOWS = 16;
const PREVIEW_SECONDS = 2;

export interface Material {
  readonly dataset: SoundDataset;
  /** The mean square of its training part. */
  readonly variance: number;
}

export function codecRecipe(
  model: Music,
  { dataset, variance }: Material,
  { data, loss, training }: MusicPreset,
): Recipe<{ sound: Tensor }> {
  const [{ codec, config }, { rate, fingerprint }] = [model, dataset];
  const copy = async (sound: Sound): Promise<Sound> => model.decode(await model.encode(sound));
  const held = stretchesOf(dataset, "val", Math.ceil(rate / 2), VALIDATED_WINDOWS).map((samples) => ({
    rate,
    samples,
  }));
  const plain = held.reduce(
    (sum, sound) => sum.add(sound.samples, plainCopy(sound, model.bitRate)),
    new SignalToNoise(),
  );
  return {
    title: "Music VQ-VAE",
    model: codec,
    settings: training,
    identity: { model: config, loss, data: { ...data, fingerprint } },
    objectives: [
      {
        loss: ({ sound }, { key }) => codecLoss(codec, sound, { ...loss, variance }, key),
        apply: (statistics) => codec.quantizer.update(statistics),
        adamOnly: /^quantizer/,
      },
    ],
    batches(context) {
      const sounds = variedSounds(dataset, context, { ...data, samples: data.frames * model.hop });
      return { batch: async (n) => ({ sound: await sounds(n) }) };
    },
    async start(batches, { key }) {
      await codec.quantizer.prepare?.(codec.latents((await batches.batch(0)).sound), key);
    },
    validation: {
      metric: "snr",
      goal: "max",
      baselines: { snr: { "plain samples at this bit rate": plain.decibels } },
      async run() {
        const sums = new SignalToNoise();
        for (const sound of held) sums.add(sound.samples, (await copy(sound)).samples);
        return { snr: sums.decibels };
      },
    },
    async preview() {
      const sound = { rate, samples: stretchesOf(dataset, "val", PREVIEW_SECONDS * rate, 1)[0] };
      return [
        { title: "Validation sound", sound },
        { title: "Its reconstruction", sound: await copy(sound) },
      ];
    },
    save: (folder, step) => model.save(folder, { step }),
  };
}

export async function priorRecipe(
  model: Music,
  prior: Prior,
  { dataset }: Material,
  { data, priorTraining }: MusicPreset,
): Promise<Recipe<{ codes: Tensor }>> {
  const { codec, config } = model;
  const judge = await priorJudge(model, prior, dataset, "val", VALIDATED_WINDOWS);
  return {
    title: "Music prior",
    model: prior,
    settings: priorTraining,
    identity: { model: config, tokenizer: await model.identity(), data: { ...data, fingerprint: dataset.fingerprint } },
    objectives: [
      {
        loss: ({ codes }) => priorLoss(prior, codec, codes),
        adamOnly: /^(positions|bias|filter|head\.(books|out))/,
      },
    ],
    batches(context) {
      // Sound is encoded anew each time, since every shift by one sample gives other codes. Its speed stays, since
      // the pitches are what the prior has to learn.
      const sounds = variedSounds(dataset, context, {
        ...data,
        semitones: 0,
        samples: prior.config.context * model.hop,
      });
      const encode = compile((sound: Tensor) => codec.encode(sound).codes);
      return { batch: async (n) => ({ codes: await encode(await sounds(n)) }), dispose: encode.dispose };
    },
    validation: {
      metric: "bits",
      baselines: { bits: { "the codes' frequencies": judge.baselines.frequencies } },
      run: async () => ({ bits: await judge.bits() }),
    },
    preview: async ({ key, signal }) => [
      {
        title: "Generated",
        sound: await model.decode(await model.generate({ seconds: PREVIEW_SECONDS, key, signal })),
      },
    ],
    save: (folder, step) => model.save(folder, { step }),
  };
}
