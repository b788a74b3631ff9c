import { spectralDistance } from "@reverie/losses";
import { crossEntropy } from "@reverie/nn";
import { type Key, type Tensor, topK } from "@reverie/tensor";
import type { LossResult } from "@reverie/train";
import { z } from "zod";
import type { Autoencoders } from "./network/autoencoders.js";
import type { Conditions, Prior } from "./network/prior.js";

const weight = z.number().nonnegative();
const count = z.int().positive();

export const LossSettings = z.strictObject({
  peaks: weight.default(0.02).describe("Weight of a clip's largest squared errors, beside their mean"),
  peakCount: count.default(2048).describe("How many of them"),
  spectral: weight.default(1).describe("Weight of the distance between spectrograms"),
  spectra: z
    .array(z.strictObject({ size: count, hop: count, window: count }))
    .min(1)
    .default([
      { size: 2048, hop: 240, window: 1200 },
      { size: 1024, hop: 120, window: 600 },
      { size: 512, hop: 50, window: 240 },
    ])
    .describe("The spectrograms, in samples"),
});
export type LossSettings = z.output<typeof LossSettings>;

/** What the losses are divided by, so that they do not depend on how loud the data is. */
export interface Scales {
  readonly variance: number;
  /** The mean norm of a clip's spectrogram. */
  readonly spectrum: number;
}

/** The sum over the levels, for sound [B, T]. Each level's statistics have its number before their names. */
export function vqVaeLoss(network: Autoencoders, sound: Tensor, settings: LossSettings & Scales, key: Key): LossResult {
  const { peaks, peakCount, spectral, spectra, variance, spectrum } = settings;
  const levels = network.encoders.map((_, level) => {
    const quantized = network.encode(sound, level, key.fold(level));
    const output = network.fromVectors(quantized.vectors, level);
    const squares = output.sub(sound).square().div(variance);
    const largest = peaks > 0 ? topK(squares, Math.min(peakCount, sound.shape[1])).values.mean().mul(peaks) : 0;
    const distances = spectral > 0 ? spectra.map((each) => spectralDistance(output, sound, each).error.mean()) : [];
    const loss = distances.reduce(
      (sum, distance) => sum.add(distance.mul(spectral / spectrum / spectra.length)),
      squares.mean().add(largest).add(quantized.loss),
    );
    return { loss, metrics: { error: squares.mean(), ...quantized.metrics }, statistics: quantized.statistics };
  });
  const byLevel = (field: "metrics" | "statistics"): Record<string, Tensor> =>
    Object.fromEntries(
      levels.flatMap((each, level) => Object.entries(each[field]).map(([name, x]) => [`level${level}/${name}`, x])),
    );
  const loss = levels.map((each) => each.loss).reduce((a, b) => a.add(b));
  return { loss, metrics: byLevel("metrics"), statistics: byLevel("statistics") };
}

/** Bits a token for codes [B, n], with the lyrics' own bits weighed in. */
export function priorLoss(
  prior: Prior,
  codes: Tensor,
  conditions: Conditions,
): LossResult & { metrics: { bits: Tensor } } {
  const { lyrics, context } = prior.config;
  const [prepared, tokens] = [prior.prepare(conditions), prior.tokens(codes, conditions)];
  const nats = crossEntropy(prior.forward(tokens, prepared), tokens);
  const bits = nats.slice(1, prior.lead.positions).mean().div(Math.LN2);
  if (!lyrics || !conditions.lyrics) return { loss: bits, metrics: { bits } };
  const ofLyrics =
    prior.encoder && prepared.states
      ? crossEntropy(prior.encoder.lm_head.forward(prepared.states), conditions.lyrics)
      : nats.slice(1, 0, lyrics.length);
  const lyricBits = ofLyrics.mean().div(Math.LN2);
  const loss = lyricBits
    .mul(lyrics.lossFraction * lyrics.length)
    .add(bits.mul(context))
    .div(lyrics.length + context);
  const metrics = { bits, lyricBits };
  return { loss, metrics };
}
