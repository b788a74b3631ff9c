import { mean } from "@reverie/base";
import type { SoundDataset } from "@reverie/datasets";
import { spectralDistance } from "@reverie/losses";
import { stretchesOf } from "@reverie/music/node";
import { randomKey, type Tensor } from "@reverie/tensor";
import type { Preview, Recipe } from "@reverie/train";
import { LEVELS, type Level } from "../config.js";
import type { Jukebox } from "../jukebox.js";
import { priorLoss, vqVaeLoss } from "../loss.js";
import { type PriorBatch, WindowEncoder } from "./batches.js";
import type { JukeboxPreset } from "./presets.js";
import { levelJudge, levelSnr } from "./scores.js";

const VALIDATED_WINDOWS = 16;
const PREVIEW_SECONDS = 2;
/** A preview is drawn at every validation, so it must stay short however fast the codes come. */
const PREVIEW_CODES = 256;
const TABLES = /emb|start_token|fc_proj_out|lm_head/;

const flat = (sound: Tensor): Tensor => sound.rearrange("b 1 t -> b t");

/** The mean norm of a training sample's spectrogram. */
async function usualSpectrum(
  dataset: SoundDataset,
  samples: number,
  { spectral, spectra }: JukeboxPreset["loss"],
): Promise<number> {
  if (spectral === 0) return 1;
  const some = flat(dataset.loader({ key: randomKey(0), batchSize: VALIDATED_WINDOWS, samples }).batch(0).sound);
  return mean(await Promise.all(spectra.map((each) => spectralDistance(some, some, each).size.mean().item())));
}

export async function vqVaeRecipe(
  model: Jukebox,
  { dataset, variance }: { readonly dataset: SoundDataset; readonly variance: number },
  { data: { frames, clips }, loss, training }: JukeboxPreset,
): Promise<Recipe<{ sound: Tensor }>> {
  const [{ vqvae, rate }, { network }] = [model, model.vqvae];
  const samples = frames * vqvae.hop("top");
  // The waveform's own norm is a floor, in case those few samples were silent.
  const spectrum = Math.max(await usualSpectrum(dataset, samples, loss), Math.sqrt(variance * samples));
  const held = stretchesOf(dataset, "val", rate, VALIDATED_WINDOWS);
  return {
    title: "Jukebox's VQ-VAE",
    model: network,
    settings: training,
    identity: { model: model.config, loss, data: { frames, clips, fingerprint: dataset.fingerprint } },
    objectives: [
      {
        loss: ({ sound }, { key }) => vqVaeLoss(network, flat(sound), { ...loss, variance, spectrum }, key),
        apply(statistics) {
          for (const [level, quantizer] of network.bottleneck.level_blocks.entries()) {
            const own = Object.entries(statistics).filter(([name]) => name.startsWith(`level${level}/`));
            quantizer.update(Object.fromEntries(own.map(([name, value]) => [name.split("/")[1], value])));
          }
        },
        adamOnly: /^bottleneck/,
      },
    ],
    batches: (context) => dataset.loader({ ...context, samples }),
    async start(batches, { key }) {
      const sound = flat((await batches.batch(0)).sound);
      for (const [level, { prepare }] of network.bottleneck.level_blocks.entries()) {
        await prepare?.(network.latents(sound, level), key.fold(level));
      }
    },
    validation: {
      metric: "snr",
      goal: "max",
      baselines: { snr: { silence: 0 } },
      async run() {
        const each: [string, number][] = [];
        for (const level of LEVELS) each.push([`${level}Snr`, await levelSnr(model, level, held)]);
        return { snr: mean(each.map(([, snr]) => snr)), ...Object.fromEntries(each) };
      },
    },
    async preview() {
      const sound = { rate, samples: stretchesOf(dataset, "val", PREVIEW_SECONDS * rate, 1)[0] };
      const song = await model.encode(sound);
      const previews: Preview[] = [{ title: "Validation sound", sound }];
      for (const level of LEVELS)
        previews.push({ title: `Through the ${level} level`, sound: await model.decode(song, { level }) });
      return previews;
    },
    save: (folder, step) => model.save(folder, { step }),
  };
}

export async function priorRecipe(
  model: Jukebox,
  level: Level,
  dataset: SoundDataset,
  preset: JukeboxPreset,
): Promise<Recipe<PriorBatch>> {
  const { vqvae, rate, config } = model;
  const prior = model.priors[LEVELS.indexOf(level)];
  const judge = await levelJudge(model, level, dataset, "val", VALIDATED_WINDOWS);
  const data = { ...preset.data, fingerprint: dataset.fingerprint };
  return {
    title: `Jukebox's ${level} prior`,
    model: prior,
    settings: level === "top" ? preset.priorTraining : preset.upsamplerTraining,
    identity: { model: config, tokenizer: await vqvae.identity(), data },
    objectives: [{ loss: (batch) => priorLoss(prior, batch.codes, batch), adamOnly: TABLES }],
    batches(context) {
      const encoder = new WindowEncoder(model, level);
      const loader = dataset.loader({ ...context, samples: encoder.samples });
      return {
        batch(n) {
          const random = context.key.fold("hidden").fold(n).random();
          return encoder.batch(loader.batch(n).windows, () => random.uniform() < data.unlabelled);
        },
        dispose: () => encoder.dispose(),
      };
    },
    validation: {
      metric: "bits",
      baselines: { bits: { "the codes' frequencies": judge.frequencies } },
      run: async () => ({ bits: await judge.bits() }),
    },
    async preview({ key, signal }) {
      const samples = Math.max(vqvae.hop("top"), Math.min(PREVIEW_SECONDS * rate, PREVIEW_CODES * vqvae.hop(level)));
      const [song] = await model.sample({}, { seconds: samples / rate, level, key, signal });
      return [{ title: `Generated without labels, down to the ${level} level`, sound: await model.decode(song) }];
    },
    save: (folder, step) => model.save(folder, { step }),
  };
}
