// The conventions are those of python_speech_features (Lyons et al.), so that features agree with it.

import { InputError } from "@reverie/base";
import type { Sound } from "./sound.js";
import { emptyMatrix, Fourier, type Matrix } from "./spectrum.js";

const FRAME_SECONDS = 0.025;
const HOP_SECONDS = 0.01;
export const PRE_EMPHASIS = 0.97;
const LIFTER = 22;

export interface FeatureOptions {
  /** Mel filters; 26 by default. */
  readonly filters?: number;
  /** Energies below this are raised to it before the logarithm. By default only an exact 0 is, to 2⁻⁵². */
  readonly floor?: number;
}

/** In samples: a frame, the step to the next, and the FFT. */
export function framingOf(rate: number): { length: number; hop: number; size: number } {
  const [length, hop] = [Math.round(FRAME_SECONDS * rate), Math.round(HOP_SECONDS * rate)];
  return { length, hop, size: Math.max(512, 2 ** Math.ceil(Math.log2(length))) };
}

const toMel = (hertz: number): number => 2595 * Math.log10(1 + hertz / 700);
const toHertz = (mel: number): number => 700 * (10 ** (mel / 2595) - 1);

/** The FFT bins at which the triangles begin, peak and end. */
export function melEdges(filters: number, size: number, rate: number): number[] {
  if (!Number.isInteger(filters) || filters < 1) {
    throw new InputError(`filters is ${filters}; give a whole number of at least 1`);
  }
  const gap = toMel(rate / 2) / (filters + 1);
  return Array.from({ length: filters + 2 }, (_, i) => Math.floor(((size + 1) * toHertz(i * gap)) / rate));
}

/** Triangles of height 1, evenly spaced in mel up to half the rate: [filters, size/2 + 1]. Narrow ones may be empty. */
export function melFilters(filters: number, size: number, rate: number): Matrix {
  const edges = melEdges(filters, size, rate);
  const bank = emptyMatrix(filters, size / 2 + 1);
  for (let filter = 0; filter < filters; filter++) {
    const [low, peak, high] = edges.slice(filter);
    for (let bin = low; bin < high; bin++) {
      bank.data[filter * bank.columns + bin] = bin < peak ? (bin - low) / (peak - low) : (high - bin) / (high - peak);
    }
  }
  return bank;
}

/** Each frame's log filter outputs [frames, filters], and its log energy. */
function analyse({ rate, samples }: Sound, options: FeatureOptions): { bands: Matrix; energies: Float32Array } {
  const { filters = 26, floor = 0 } = options;
  const { length, hop, size } = framingOf(rate);
  const [fourier, frame] = [new Fourier(size), new Float64Array(size)];
  const [bank, edges] = [melFilters(filters, size, rate), melEdges(filters, size, rate)];
  const bands = emptyMatrix(1 + Math.max(0, Math.ceil((samples.length - length) / hop)), filters);
  const energies = new Float32Array(bands.rows);
  const logOf = (sum: number): number => Math.log(Math.max(sum / size, floor) || Number.EPSILON);
  for (let row = 0; row < bands.rows; row++) {
    for (let i = 0, n = row * hop; i < length; i++, n++) {
      frame[i] = n >= samples.length ? 0 : samples[n] - (n > 0 ? PRE_EMPHASIS * samples[n - 1] : 0);
    }
    const power = fourier.power(frame);
    let total = 0;
    for (let bin = 0; bin < power.length; bin++) total += power[bin];
    energies[row] = logOf(total);
    for (let filter = 0; filter < filters; filter++) {
      let sum = 0;
      for (let bin = edges[filter]; bin < edges[filter + 2]; bin++) {
        sum += power[bin] * bank.data[filter * bank.columns + bin];
      }
      bands.data[row * filters + filter] = logOf(sum);
    }
  }
  return { bands, energies };
}

/** [frames, filters], of 25 ms every 10 ms. Zeros fill the last frame, and there is always one. */
export function logFilterBank(sound: Sound, options: FeatureOptions = {}): Matrix {
  return analyse(sound, options).bands;
}

/** Row n ≥ 1 of the orthonormal DCT-II. */
function cosineBasis(n: number, filters: number): Float64Array {
  return new Float64Array(filters).map(
    (_, j) => Math.sqrt(2 / filters) * Math.cos((Math.PI * n * (j + 0.5)) / filters),
  );
}

const lifter = (n: number): number => 1 + (LIFTER / 2) * Math.sin((Math.PI * n) / LIFTER);

/** [frames, coefficients]: the log energy, then liftered cepstral coefficients. 13 by default. */
export function mfcc(sound: Sound, options: FeatureOptions & { readonly coefficients?: number } = {}): Matrix {
  const { coefficients = 13 } = options;
  const { bands, energies } = analyse(sound, options);
  const filters = bands.columns;
  if (!Number.isInteger(coefficients) || coefficients < 1 || coefficients > filters) {
    throw new InputError(`coefficients is ${coefficients}; give a whole number from 1 to the ${filters} filters`);
  }
  const result = emptyMatrix(bands.rows, coefficients);
  for (let row = 0; row < bands.rows; row++) result.data[row * coefficients] = energies[row];
  for (let n = 1; n < coefficients; n++) {
    const cosines = cosineBasis(n, filters).map((weight) => weight * lifter(n));
    for (let row = 0; row < bands.rows; row++) {
      let sum = 0;
      for (let j = 0; j < filters; j++) sum += cosines[j] * bands.data[row * filters + j];
      result.data[row * coefficients + n] = sum;
    }
  }
  return result;
}

/** The smooth log filter bank [frames, filters] that has these MFCCs. */
export function invertMfcc({ rows, columns, data }: Matrix, filters = 26): Matrix {
  const bases = Array.from({ length: columns }, (_, n) => cosineBasis(n, filters).map((weight) => weight / lifter(n)));
  const bands = emptyMatrix(rows, filters);
  for (let row = 0; row < rows; row++) {
    const outline = new Float64Array(filters);
    for (let n = 1; n < columns; n++)
      for (let j = 0; j < filters; j++) outline[j] += data[row * columns + n] * bases[n][j];
    // The triangles sum to 1 over the bins, so their outputs sum to the frame's energy.
    const level = data[row * columns] - Math.log(outline.reduce((sum, band) => sum + Math.exp(band), 0));
    bands.data.set(
      outline.map((band) => band + level),
      row * filters,
    );
  }
  return bands;
}

/** [frames, C] -> [frames, 3C]: the features, their slopes over five frames, and the slopes of those. */
export function withDeltas({ rows, columns, data }: Matrix): Matrix {
  const result = emptyMatrix(rows, 3 * columns);
  const at = (row: number, column: number): number =>
    result.data[Math.max(0, Math.min(rows - 1, row)) * result.columns + column];
  for (let row = 0; row < rows; row++) {
    result.data.set(data.subarray(row * columns, (row + 1) * columns), row * result.columns);
  }
  for (let column = 0; column < 2 * columns; column++) {
    for (let row = 0; row < rows; row++) {
      const [near, far] = [at(row + 1, column) - at(row - 1, column), at(row + 2, column) - at(row - 2, column)];
      result.data[row * result.columns + columns + column] = (near + 2 * far) / 10;
    }
  }
  return result;
}
