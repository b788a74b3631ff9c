import { InputError } from "@reverie/base";
import type { SoundDataset, SoundWindow, Split } from "@reverie/datasets";
import { peakOf, resampleSound, SILENCE, type Sound, stft } from "@reverie/media/sound";

export const soundOf = ({ clip, start }: SoundWindow, samples: number): Float32Array =>
  clip.read(start, Math.min(samples, clip.samples - start));

/** A few stretches of a split, spread evenly, of at most `samples` each. */
export function stretchesOf(dataset: SoundDataset, split: Split, samples: number, limit: number): Float32Array[] {
  return dataset.windows(split, { samples, limit }).map((window) => soundOf(window, samples));
}

/** Refuses to score a split whose loudest sample is `peak`, if that is silence. */
export function requireSignal(data: string, split: Split, peak: number): void {
  if (peak >= SILENCE) return;
  const remedy = "choose other sound, or another --split";
  throw new InputError(`${data}: its ${split} split is silent, so it has no signal to score; ${remedy}`);
}

const PLAIN = { bits: 4, mu: 15, lowestRate: 1000 };

/** The trivial codec of a bit rate: fewer samples, each of four bits on a μ-law scale up to the sound's own peak. */
export function plainCopy(sound: Sound, bitRate: number): Float32Array {
  const rate = Math.max(PLAIN.lowestRate, Math.min(sound.rate, Math.floor(bitRate / PLAIN.bits)));
  const { samples } = resampleSound(sound, rate);
  const [peak, steps, span] = [peakOf(samples) || 1, 2 ** (PLAIN.bits - 1) - 1, Math.log1p(PLAIN.mu)];
  const rounded = samples.map((x) => {
    const step = Math.round((steps * Math.log1p((PLAIN.mu * Math.abs(x)) / peak)) / span);
    return (Math.sign(x) * peak * Math.expm1((span * step) / steps)) / PLAIN.mu;
  });
  return resampleSound({ rate, samples: rounded }, sound.rate).samples;
}

const TONAL = { seconds: 0.093, highest: 4000, neighbours: 4 };

/**
 * Whether the peaks of the spectrum last: the correlation of its fine structure below 4 kHz between frames of about
 * 93 ms that follow each other without overlap, weighted by amplitude. Held notes score near 1, and noise near 0.
 */
export function tonality({ rate, samples }: Sound): number {
  const size = 2 ** Math.round(Math.log2(TONAL.seconds * rate));
  const { rows, columns, data } = stft(samples, { size, hop: size });
  const { neighbours } = TONAL;
  const bins = Math.min(columns, Math.floor((TONAL.highest * size) / rate)) - 2 * neighbours;
  const fine = Array.from({ length: rows }, (_, row) => {
    const levels = data.subarray(row * columns, (row + 1) * columns).map(Math.sqrt);
    const around = (bin: number): number => levels.subarray(bin, bin + 2 * neighbours + 1).reduce((a, b) => a + b);
    return Array.from({ length: bins }, (_, bin) => levels[bin + neighbours] - around(bin) / (2 * neighbours + 1));
  });
  // Peaks that never move, such as a decoder's hum, are no music.
  const usual = fine[0].map((_, bin) => fine.reduce((sum, row) => sum + row[bin], 0) / rows);
  let [product, energy] = [0, 1e-20];
  for (let row = 1; row < rows; row++) {
    for (const [bin, level] of usual.entries()) {
      product += (fine[row][bin] - level) * (fine[row - 1][bin] - level);
      energy += (fine[row][bin] - level) ** 2;
    }
  }
  return product / energy;
}

/** Bits a code when each codebook's codes are guessed from how often they occur in `seen`. Both are [frames · M]. */
export function frequencyBits(seen: ArrayLike<number>, codes: ArrayLike<number>, codebooks: readonly number[]): number {
  const counts = codebooks.map((size) => new Float64Array(size).fill(1));
  for (let i = 0; i < seen.length; i++) counts[i % counts.length][seen[i]]++;
  const totals = counts.map((each) => each.reduce((a, b) => a + b));
  let bits = 0;
  for (let i = 0; i < codes.length; i++)
    bits -= Math.log2(counts[i % counts.length][codes[i]] / totals[i % counts.length]);
  return bits / codes.length;
}
