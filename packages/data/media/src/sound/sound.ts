import { InputError } from "@reverie/base";

/** One channel of sound. */
export interface Sound {
  /** Samples a second. */
  readonly rate: number;
  /** Full scale is [-1, 1]. */
  readonly samples: Float32Array;
}

/** A peak below this (−80 dB, three steps of 16-bit sound) counts as silence. */
export const SILENCE = 1e-4;

const RATES = { lowest: 1000, highest: 384_000 };

export function requireRate(rate: number): void {
  if (Number.isInteger(rate) && rate >= RATES.lowest && rate <= RATES.highest) return;
  throw new InputError(
    `rate is ${rate}; give whole samples a second, from ${RATES.lowest} to ${RATES.highest}, such as 16000`,
  );
}

export function peakOf(samples: Float32Array): number {
  let peak = 0;
  for (let i = 0; i < samples.length; i++) peak = Math.max(peak, Math.abs(samples[i]));
  return peak;
}

export function joinSounds(parts: readonly Sound[]): Sound {
  if (parts.length === 0) throw new InputError("there is no sound to join; give at least one part");
  const { rate } = parts[0];
  const samples = new Float32Array(parts.reduce((sum, part) => sum + part.samples.length, 0));
  let filled = 0;
  for (const part of parts) {
    if (part.rate !== rate)
      throw new InputError(`sounds of ${rate} and ${part.rate} Hz cannot be joined; resample one`);
    samples.set(part.samples, filled);
    filled += part.samples.length;
  }
  return { rate, samples };
}

/** The samples [from, to) between the first and last 32 ms that come within `decibels` of the loudest. */
export function audibleRange({ rate, samples }: Sound, decibels: number): [from: number, to: number] {
  const block = Math.round(0.032 * rate);
  const energies = new Float64Array(Math.ceil(samples.length / block));
  for (let i = 0; i < samples.length; i++) energies[Math.floor(i / block)] += samples[i] ** 2;
  const least = energies.reduce((a, b) => Math.max(a, b), 0) * 10 ** (-decibels / 10);
  const audible = Array.from(energies, (energy) => energy > least);
  return [
    Math.max(0, audible.indexOf(true)) * block,
    Math.min(samples.length, (audible.lastIndexOf(true) + 1) * block),
  ];
}
