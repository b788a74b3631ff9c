import type { Random } from "@reverie/tensor";
import { framingOf, melEdges, PRE_EMPHASIS } from "./features.js";
import type { Sound } from "./sound.js";
import type { Matrix } from "./spectrum.js";

/** A frame's rectangular window leaks into the lowest bins, so undoing all of the pre-emphasis there would rumble. */
const LEAST_EMPHASIS = 0.02;

/**
 * Noise whose log filter bank [frames, filters] is about the one given. The features keep the spectrum's outline and
 * not the pitch, so speech comes back whispered.
 */
export function whisper(bands: Matrix, rate: number, random: Random): Sound {
  const { length, hop, size } = framingOf(rate);
  const edges = melEdges(bands.columns, size, rate);
  const cosines = new Float32Array(size).map((_, i) => Math.cos((2 * Math.PI * i) / size));
  const samples = new Float32Array((bands.rows + 1) * hop);
  const [grain, phases] = [new Float32Array(2 * hop), new Float32Array(size / 2)];
  for (let row = 0; row < bands.rows; row++) {
    // The log power of one bin under each triangle.
    const levels = bands.data
      .subarray(row * bands.columns, (row + 1) * bands.columns)
      .map((band, filter) => band - Math.log(Math.max(1, (edges[filter + 2] - edges[filter]) / 2)));
    grain.fill(0);
    random.fill(phases);
    for (let bin = 1, filter = 0; bin < size / 2; bin++) {
      while (filter + 2 < levels.length && bin >= edges[filter + 2]) filter++;
      const along = Math.max(
        0,
        Math.min(1, (bin - edges[filter + 1]) / Math.max(1, edges[filter + 2] - edges[filter + 1])),
      );
      const power = Math.exp((1 - along) * levels[filter] + along * (levels[filter + 1] ?? levels[filter]));
      const emphasis = Math.max(LEAST_EMPHASIS, 1 + PRE_EMPHASIS ** 2 - 2 * PRE_EMPHASIS * cosines[bin]);
      const amplitude = 2 * Math.sqrt(power / emphasis / length);
      const phase = Math.floor(phases[bin] * size);
      for (let i = 0; i < grain.length; i++) grain[i] += amplitude * cosines[(phase + bin * i) & (size - 1)];
    }
    // Sine windows that overlap by half keep the power of unrelated grains.
    const place = samples.subarray(row * hop);
    for (let i = 0; i < grain.length; i++) place[i] += grain[i] * Math.sin((Math.PI * (i + 0.5)) / grain.length);
  }
  return { rate, samples };
}
