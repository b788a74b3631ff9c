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

/** A radix-2 Fourier transform of one size, in float64, with its tables and buffers. */
export class Fourier {
  readonly #reversed: Uint32Array;
  readonly #cos: Float64Array;
  readonly #sin: Float64Array;
  readonly #real: Float64Array;
  readonly #imaginary: Float64Array;

  constructor(readonly size: number) {
    const bits = Math.log2(size);
    if (!Number.isInteger(bits) || bits < 1) throw new InputError(`an FFT cannot have size ${size}; give a power of 2`);
    this.#reversed = new Uint32Array(size);
    for (let i = 1; i < size; i++) this.#reversed[i] = (this.#reversed[i >> 1] >> 1) | ((i & 1) << (bits - 1));
    this.#cos = new Float64Array(size / 2).map((_, i) => Math.cos((2 * Math.PI * i) / size));
    this.#sin = new Float64Array(size / 2).map((_, i) => -Math.sin((2 * Math.PI * i) / size));
    this.#real = new Float64Array(size);
    this.#imaginary = new Float64Array(size);
  }

  /** |X|² of bins 0 … size/2, for a frame of `size` samples. The next call overwrites the result. */
  power(frame: Float64Array): Float64Array {
    const [size, real, imaginary, cos, sin] = [this.size, this.#real, this.#imaginary, this.#cos, this.#sin];
    for (let i = 0; i < size; i++) real[i] = frame[this.#reversed[i]];
    imaginary.fill(0);
    for (let half = 1; half < size; half *= 2) {
      const stride = size / (2 * half);
      for (let first = 0; first < size; first += 2 * half) {
        for (let a = first, turn = 0; a < first + half; a++, turn += stride) {
          const b = a + half;
          const x = real[b] * cos[turn] - imaginary[b] * sin[turn];
          const y = real[b] * sin[turn] + imaginary[b] * cos[turn];
          real[b] = real[a] - x;
          imaginary[b] = imaginary[a] - y;
          real[a] += x;
          imaginary[a] += y;
        }
      }
    }
    for (let i = 0; i <= size / 2; i++) real[i] = real[i] * real[i] + imaginary[i] * imaginary[i];
    return real.subarray(0, size / 2 + 1);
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
