import { spectralDistance } from "@reverie/losses";
import { crossEntropy, mse } from "@reverie/nn";
import { type Key, type Tensor, where } from "@reverie/tensor";
import type { LossResult } from "@reverie/train";
import { z } from "zod";
import type { Codec } from "./network/codec.js";
import type { Prior } from "./network/prior.js";

/** A clip whose spectrogram is smaller than this is silent, and has no spectral loss. */
const SILENT = 0.002;
const LEAST_ERROR = 1e-4;

export const LossSettings = z.strictObject({
  relative: z.boolean().default(true).describe("Divide the waveform's squared error by the data's variance"),
  spectral: z.number().nonnegative().default(1).describe("Weight of the relative distance between spectrograms"),
  spectrum: z
    .strictObject({ size: z.int().min(2), hop: z.int().positive() })
    .default({ size: 1024, hop: 256 })
    .describe("That spectrogram, in samples"),
});
export type LossSettings = z.output<typeof LossSettings>;

/** For sound [B, T]. */
export function codecLoss(
  codec: Codec,
  sound: Tensor,
  settings: LossSettings & { variance: number },
  key: Key,
): LossResult {
  const { vectors, loss: commitment, metrics, statistics } = codec.encode(sound, key);
  const output = codec.fromVectors(vectors);
  const waveform = mse(output, sound).div(settings.relative ? settings.variance : 1);
  const parts = { loss: waveform.add(commitment), metrics: { waveform, commitment, ...metrics }, statistics };
  if (settings.spectral === 0) return parts;
  const { error, size } = spectralDistance(output, sound, settings.spectrum);
  const spectral = where(size.gt(SILENT), error.div(size.maximum(SILENT)), 0).mean();
  return { ...parts, loss: parts.loss.add(spectral.mul(settings.spectral)), metrics: { ...parts.metrics, spectral } };
}

/** For codes [B, T, M]: bits a code and, since the fine codebooks' noise drowns their gradient, the mean's own error. */
export function priorLoss(prior: Prior, codec: Codec, codes: Tensor): LossResult & { metrics: { bits: Tensor } } {
  const { logits, error } = prior.forward(codes, codec.entries());
  const bits = crossEntropy(logits, codes).mean().div(Math.LN2);
  const metrics = { bits, logError: error.add(LEAST_ERROR).log().mean() };
  return { loss: bits.add(metrics.logError), metrics };
}
