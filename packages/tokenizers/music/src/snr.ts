import { peakOf, SILENCE } from "@reverie/media/sound";

/** Sums up a signal and the error of its copy. */
export class SignalToNoise {
  signal = 0;
  noise = 0;

  add(real: Float32Array, copy: Float32Array): this {
    for (let i = 0; i < real.length; i++) {
      this.signal += real[i] ** 2;
      this.noise += (real[i] - (copy[i] ?? 0)) ** 2;
    }
    return this;
  }

  /** Silence in place of the signal scores 0. */
  get decibels(): number {
    return 10 * Math.log10((this.signal + 1e-20) / (this.noise + 1e-20));
  }
}

export const snrUnlessSilent = (real: Float32Array, copy: Float32Array): number | undefined =>
  peakOf(real) < SILENCE ? undefined : new SignalToNoise().add(real, copy).decibels;
