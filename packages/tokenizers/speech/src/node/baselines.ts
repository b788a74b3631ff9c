import type { SoundDataset } from "@reverie/datasets";
import { MU_LAW_CLASSES, muLawEncode } from "@reverie/media/sound";
import { columnsOf, type FeatureConfig, type SpeechConfig, samplesPerCode } from "../config.js";
import { featuresOf } from "../features.js";
import { hear, realFrames, realSamples } from "./batches.js";
import { USUAL_WINDOW } from "./presets.js";

/** Windows of the training split that a fit reads at most: 8 and 32 minutes. */
const FITTED = { frames: 1000, samples: 4000 };
/** A feature that varies less than this, such as an empty filter's, is not blown up. */
const LEAST_DEVIATION = 1e-3;

/** The mean and deviation of each feature, over the training split. */
export function fitMoments(
  data: SoundDataset,
  config: SpeechConfig,
  settings: FeatureConfig,
): { mean: Float32Array; deviation: Float32Array } {
  const [hop, columns] = [samplesPerCode(config), columnsOf(settings)];
  const samples = USUAL_WINDOW * hop;
  const [sums, squares] = [new Float64Array(columns), new Float64Array(columns)];
  let count = 0;
  for (const window of data.windows("train", { samples, limit: FITTED.frames })) {
    const { data: values } = featuresOf(hear(window, samples), config, settings);
    const frames = realFrames(realSamples(window, samples), hop);
    for (let i = 0; i < frames * columns; i++) {
      sums[i % columns] += values[i];
      squares[i % columns] += values[i] ** 2;
    }
    count += frames;
  }
  const deviation = Float32Array.from(squares, (sum, i) => Math.sqrt(sum / count - (sums[i] / count) ** 2));
  return {
    mean: Float32Array.from(sums, (sum) => sum / count),
    deviation: deviation.map((value) => (value > LEAST_DEVIATION ? value : 1)),
  };
}

/**
 * The best guess of a sample from the one before alone: how often each class followed each other in the training split.
 * Gives the bits of each pair, [previous, next].
 */
export function fitPreviousSample(data: SoundDataset, config: SpeechConfig): Float32Array {
  const samples = USUAL_WINDOW * samplesPerCode(config);
  // Each row starts as if it had been seen 8 times, evenly, so that no pair is impossible.
  const counts = new Float64Array(MU_LAW_CLASSES ** 2).fill(8 / MU_LAW_CLASSES);
  for (const window of data.windows("train", { samples, limit: FITTED.samples })) {
    const classes = muLawEncode(hear(window, realSamples(window, samples)));
    for (let i = 1; i < classes.length; i++) counts[classes[i - 1] * MU_LAW_CLASSES + classes[i]]++;
  }
  const totals = new Float64Array(MU_LAW_CLASSES);
  for (const [i, count] of counts.entries()) totals[Math.floor(i / MU_LAW_CLASSES)] += count;
  return Float32Array.from(counts, (count, i) => -Math.log2(count / totals[Math.floor(i / MU_LAW_CLASSES)]));
}
