import type { SoundDataset } from "@reverie/datasets";
import type { Frame } from "@reverie/media";
import { compile, type Tensor } from "@reverie/tensor";
import type { Metrics, Preview, Recipe, Validation } from "@reverie/train";
import { samplesPerCode } from "../config.js";
import { type SpeechBatch, speechLoss } from "../loss.js";
import type { SpeechVqVae } from "../speech.js";
import { batchOf, hear, knownSpeakerOf } from "./batches.js";
import type { Observer } from "./observe.js";
import { drawFeatures } from "./plots/comparison.js";
import { plotGradients } from "./plots/gradients.js";
import { drawMapFrame, sampleSpace } from "./plots/space.js";
import type { SpeechPreset } from "./presets.js";
import { fitBaselines, type SpeechScores, scoreWindows } from "./scores.js";

/** Windows that each validation scores. A WaveNet's take far longer. */
const VALIDATED = { deconvolutional: 128, wavenet: 24 };
/** Codes of sound in a preview. */
const HEARD = { deconvolutional: 100, wavenet: 25 };

export type TrainingPlan = Pick<SpeechPreset, "window" | "loss" | "record" | "training">;

function metricsOf({ featureError, errorRatio, perplexity, bitsPerSample, alignment }: SpeechScores): Metrics {
  return {
    featureError,
    errorRatio,
    perplexity,
    ...(bitsPerSample && { bitsPerSample }),
    ...(alignment && { nmi: alignment.nmi }),
  };
}

async function validationOf(
  model: SpeechVqVae,
  data: SoundDataset,
  observer: Observer,
  after: () => Promise<void>,
): Promise<Validation> {
  const windows = data.windows("val", { samples: observer.samples, limit: VALIDATED[model.config.decoder] });
  const fitted = await fitBaselines(model, data);
  const baselines: Record<string, Metrics> = { errorRatio: { "mean frame": 1 } };
  return {
    metric: model.network.wavenet ? "bitsPerSample" : "featureError",
    baselines,
    async run() {
      const { scores } = await scoreWindows(observer, windows, fitted);
      baselines.featureError = { "mean frame": scores.meanFrameError };
      if (scores.previousSampleBits) baselines.bitsPerSample = { "previous sample": scores.previousSampleBits };
      await after();
      return metricsOf(scores);
    },
  };
}

export async function speechRecipe(
  model: SpeechVqVae,
  data: SoundDataset,
  observer: Observer,
  plan: TrainingPlan,
): Promise<Recipe<SpeechBatch>> {
  const { config, network, speakers, rate } = model;
  const { window, loss, record, training } = plan;
  const hop = samplesPerCode(config);
  /** One for each validation since this process began. */
  const maps: Frame[] = [];
  async function recordMap(): Promise<void> {
    if (record.codebook) maps.push(drawMapFrame(await sampleSpace(model, observer, data, "val")));
  }
  return {
    title: "Speech VQ-VAE",
    model: network,
    settings: training,
    identity: { model: config, speakers, window, loss, data: data.fingerprint },
    objectives: [
      {
        loss: (batch, { key, mode }) => speechLoss(model, batch, loss, key, mode),
        apply: (statistics) => network.quantizer.update(statistics),
        adamOnly: /^(quantizer|speakers|wavenet\.input)\.|\.out\./,
      },
    ],
    batches({ key, batchSize }) {
      const loader = data.loader({ key, batchSize, samples: window * hop });
      return { batch: (n) => batchOf(model, loader.batch(n).windows, window) };
    },
    async start(batches, { key }) {
      if (!network.quantizer.prepare) return;
      const encode = compile((features: Tensor) => network.encode(features));
      await network.quantizer.prepare(await encode((await batches.batch(0)).input).finally(encode.dispose), key);
    },
    validation: await validationOf(model, data, observer, recordMap),
    async preview({ key, signal }) {
      const [heard] = data.windows("val", { samples: HEARD[config.decoder] * hop, limit: 1 });
      const samples = hear(heard, Math.min(HEARD[config.decoder] * hop, heard.clip.samples));
      const sound = { rate, samples: samples.map((sample) => sample / 2) };
      const speaker = knownSpeakerOf(model, heard.clip);
      const [features] = await observer.observe([heard], (seen) => drawFeatures(config, seen));
      const previews: Preview[] = [
        { title: "Held-out speech", sound },
        {
          title: network.wavenet ? "The WaveNet's sound for its codes" : "Its decoded features, whispered",
          sound: await model.decode(await model.encode(sound), { speaker, key, signal }),
        },
        { title: "Features, over their reconstruction", video: features.map((frame) => [frame]), columns: 1 },
      ];
      if (maps.length > 0) previews.push({ title: "Frames and codes, at each validation", video: [maps], fps: 2 });
      if (record.gradients) previews.push(await plotGradients(model, data, loss));
      return previews;
    },
    save: (folder, step) => model.save(folder, { step }),
  };
}
