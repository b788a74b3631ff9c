import {
  invertMfcc,
  logFilterBank,
  type Matrix,
  mfcc,
  SILENCE,
  type Sound,
  whisper,
  withDeltas,
} from "@reverie/media/sound";
import type { Random } from "@reverie/tensor";
import { type FeatureConfig, MFCC_FILTERS, type SpeechConfig } from "./config.js";

/** Every recording is heard at peak 1, except that silence is left as it is. */
export const gainFor = (peak: number): number => (peak < SILENCE ? 1 : 1 / peak);

/** [frames, columns], not standardized. */
export function featuresOf(
  samples: Float32Array,
  { rate, floor }: SpeechConfig,
  { kind, filters, deltas }: FeatureConfig,
): Matrix {
  const sound = { rate, samples };
  const plain =
    kind === "mfcc"
      ? mfcc(sound, { filters: MFCC_FILTERS, coefficients: filters, floor })
      : logFilterBank(sound, { filters, floor });
  return deltas ? withDeltas(plain) : plain;
}

/** What the feature decoder's output sounds like. */
export function whisperFeatures(
  { rows, columns, data }: Matrix,
  { rate, output }: SpeechConfig,
  random: Random,
): Sound {
  const plain = { rows, columns: output.filters, data: data.filter((_, i) => i % columns < output.filters) };
  return whisper(output.kind === "mfcc" ? invertMfcc(plain, MFCC_FILTERS) : plain, rate, random);
}
