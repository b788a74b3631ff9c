import { requireRate, type Sound } from "./sound.js";

/** Zero crossings of the sinc on each side, and entries of its table between two of them. */
const CROSSINGS = 16;
const STEPS = 512;

function windowedSinc(): Float32Array {
  return new Float32Array(CROSSINGS * STEPS + 2).map((_, i) => {
    const angle = (Math.PI * i) / STEPS;
    return i === 0 ? 1 : (Math.sin(angle) / angle) * (0.5 + 0.5 * Math.cos(angle / CROSSINGS));
  });
}

/** For sound that is already in memory. Files are resampled by ffmpeg as they are read. */
export function resampleSound(sound: Sound, rate: number): Sound {
  if (sound.rate === rate) return sound;
  requireRate(rate);
  requireRate(sound.rate);
  const [source, table, step] = [sound.samples, windowedSinc(), sound.rate / rate];
  // A little under the lower Nyquist frequency, so that the filter's slope ends near it.
  const cutoff = 0.95 * Math.min(1, 1 / step);
  const reach = CROSSINGS / cutoff;
  const samples = new Float32Array(Math.round(source.length / step));
  for (let i = 0; i < samples.length; i++) {
    const centre = i * step;
    const last = Math.min(source.length - 1, centre + reach);
    let sum = 0;
    for (let j = Math.max(0, Math.ceil(centre - reach)); j <= last; j++) {
      const place = Math.abs(j - centre) * cutoff * STEPS;
      const entry = Math.floor(place);
      sum += source[j] * (table[entry] + (place - entry) * (table[entry + 1] - table[entry]));
    }
    samples[i] = sum * cutoff;
  }
  return { rate, samples };
}
