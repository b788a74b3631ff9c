import { InputError } from "@reverie/base";

/** Row-major. Features and spectra have a row for each frame. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float32Array;
}

export function emptyMatrix(rows: number, columns: number): Matrix {
  return { rows, columns, data: new Float32Array(rows * columns) };
}

/** The Fourier transform of real frames of one size, in float64: a radix-2 one of half that size, on pairs of samples. */
export class Fourier {
  readonly #reversed: Uint32Array;
  readonly #cos: Float64Array;
  readonly #sin: Float64Array;
  readonly #real: Float64Array;
  readonly #imaginary: Float64Array;
  readonly #power: Float64Array;

  constructor(readonly size: number) {
    const [pairs, bits] = [size / 2, Math.log2(size) - 1];
    if (!Number.isInteger(bits) || bits < 0) throw new InputError(`an FFT cannot have size ${size}; give a power of 2`);
    this.#reversed = new Uint32Array(pairs);
    for (let i = 1; i < pairs; i++) this.#reversed[i] = (this.#reversed[i >> 1] >> 1) | ((i & 1) << (bits - 1));
    this.#power = new Float64Array(pairs + 1);
    this.#cos = this.#power.map((_, i) => Math.cos((2 * Math.PI * i) / size));
    this.#sin = this.#power.map((_, i) => -Math.sin((2 * Math.PI * i) / size));
    this.#real = new Float64Array(pairs);
    this.#imaginary = new Float64Array(pairs);
  }

  /** |X|² of bins 0 … size/2, for a frame of `size` samples. The next call overwrites the result. */
  power(frame: Float64Array): Float64Array {
    const [real, imaginary, cos, sin, power] = [this.#real, this.#imaginary, this.#cos, this.#sin, this.#power];
    const pairs = real.length;
    for (let i = 0; i < pairs; i++) {
      real[i] = frame[2 * this.#reversed[i]];
      imaginary[i] = frame[2 * this.#reversed[i] + 1];
    }
    for (let half = 1, stride = pairs; half < pairs; half <<= 1, stride >>= 1) {
      for (let first = 0; first < half; first++) {
        const c = cos[first * stride];
        const s = sin[first * stride];
        for (let a = first; a < pairs; a += half << 1) {
          const b = a + half;
          const x = real[b] * c - imaginary[b] * s;
          const y = real[b] * s + imaginary[b] * c;
          real[b] = real[a] - x;
          imaginary[b] = imaginary[a] - y;
          real[a] += x;
          imaginary[a] += y;
        }
      }
    }
    // Bins k and −k together give the transforms of the even and of the odd samples.
    for (let bin = 0; bin <= pairs; bin++) {
      const a = bin & (pairs - 1);
      const b = -bin & (pairs - 1);
      const oddReal = imaginary[a] + imaginary[b];
      const oddImaginary = real[b] - real[a];
      const x = real[a] + real[b] + oddReal * cos[bin] - oddImaginary * sin[bin];
      const y = imaginary[a] - imaginary[b] + oddReal * sin[bin] + oddImaginary * cos[bin];
      power[bin] = (x * x + y * y) / 4;
    }
    return power;
  }
}

/**
 * Magnitudes [frames, size/2 + 1] under a Hann window, scaled so that a full-scale sine reads 1.
 * Frame t is centred on sample t · hop, with zeros beyond the ends.
 */
export function stft(samples: Float32Array, options: { readonly size: number; readonly hop: number }): Matrix {
  const { size, hop } = options;
  if (!(hop > 0)) throw new InputError(`hop is ${hop}; give a positive number of samples`);
  const [fourier, frame] = [new Fourier(size), new Float64Array(size)];
  const window = frame.map((_, i) => (2 - 2 * Math.cos((2 * Math.PI * i) / size)) / size);
  const result = emptyMatrix(Math.ceil(samples.length / hop), size / 2 + 1);
  for (let row = 0; row < result.rows; row++) {
    const first = Math.round(row * hop) - size / 2;
    for (let i = 0; i < size; i++) frame[i] = window[i] * (samples[first + i] ?? 0);
    result.data.set(fourier.power(frame).map(Math.sqrt), row * result.columns);
  }
  return result;
}
