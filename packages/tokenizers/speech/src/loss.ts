import { mean } from "@reverie/base";
import { crossEntropy, type Mode } from "@reverie/nn";
import { type Key, type Tensor, tensor, uniform, where } from "@reverie/tensor";
import type { LossResult } from "@reverie/train";
import { z } from "zod";
import { columnsOf, type FeatureConfig, samplesPerCode } from "./config.js";
import { jitter } from "./network/jitter.js";
import { ANY_SPEAKER } from "./network/network.js";
import type { SpeechVqVae } from "./speech.js";

export const LossSettings = z.strictObject({
  features: z.number().min(0).default(1).describe("Weight of the features' squared error"),
  slopes: z
    .number()
    .min(0)
    .default(1)
    .describe("Weight of the slopes within that error, where the features themselves have 1"),
  wavenet: z.number().min(0).default(1).describe("Weight of the WaveNet's cross-entropy"),
  wavenetCodes: z.int().positive().optional().describe("Train the WaveNet on only this many codes of each window"),
  unnamed: z.number().min(0).max(1).default(0.1).describe("Share of windows whose speaker is withheld"),
});
export type LossSettings = z.output<typeof LossSettings>;

/** Windows of t codes. */
export interface SpeechBatch {
  /** [B, 2t − 1, F] each, not standardized. */
  readonly input: Tensor;
  readonly output: Tensor;
  /** int32 [B] */
  readonly speakers: Tensor;
  /** For a WaveNet: μ-law classes, int32 [B, samples]. */
  readonly classes?: Tensor;
}

/**
 * [F], with the mean `features`. Slopes are two thirds of the columns and peak between phones, so at full weight the
 * first codebook spends its entries on transitions.
 */
function columnWeights(output: FeatureConfig, { features, slopes }: LossSettings): Tensor {
  const weights = Array.from({ length: columnsOf(output) }, (_, i) => (i < output.filters ? 1 : slopes));
  return tensor(weights).mul(features / mean(weights));
}

/** van den Oord et al. (2017), with Chorowski et al.'s jitter. Without a key nothing is drawn, and no variable changes. */
export function speechLoss(
  { network, config }: SpeechVqVae,
  batch: SpeechBatch,
  settings: LossSettings,
  key?: Key,
  mode?: Mode,
): LossResult {
  const quantized = network.quantizer.quantize(network.encode(batch.input), key?.fold("quantizer"));
  const vectors = key ? jitter(quantized.vectors, config.jitter, key.fold("jitter")) : quantized.vectors;
  const withheld = key && uniform(key.fold("unnamed"), batch.speakers.shape).lt(settings.unnamed);
  const condition = network.condition(
    vectors,
    withheld ? where(withheld, ANY_SPEAKER, batch.speakers) : batch.speakers,
  );
  const errors = network.decode(condition).sub(network.outputScaler.apply(batch.output)).square().mean([0, 1]);
  const loss = errors.mul(columnWeights(config.output, settings)).mean().add(quantized.loss);
  const metrics = { featureError: errors.mean(), quantization: quantized.loss, ...quantized.metrics };
  const { statistics } = quantized;
  if (!network.wavenet || !batch.classes) return { loss, metrics, statistics };

  // A sample costs about as much as a whole code does elsewhere, so the middle of each window may stand for it.
  const [steps, hop] = [vectors.shape[1], samplesPerCode(config)];
  const count = Math.min(steps, settings.wavenetCodes ?? steps);
  const first = Math.floor((steps - count) / 2);
  const classes = batch.classes.slice(1, first * hop, (first + count) * hop);
  const biases = network.wavenet.biases(condition).map((bias) => bias.slice(1, first, first + count));
  const nats = crossEntropy(network.wavenet.forward(classes, biases, mode), classes).mean();
  return {
    loss: loss.add(nats.mul(settings.wavenet)),
    metrics: { ...metrics, bitsPerSample: nats.div(Math.LN2) },
    statistics,
  };
}
