import { requireSize } from "../size.js";
import type { Frame, Size } from "../types.js";
import { peakOf, type Sound } from "./sound.js";
import { type Matrix, stft } from "./spectrum.js";

/** From dark to light, so that the order survives in grey. */
const RAMP = [
  [0, 0, 10],
  [70, 16, 110],
  [180, 54, 110],
  [250, 140, 60],
  [252, 250, 190],
];
/** Decibels of full scale at the two ends of a spectrogram's colours. They are fixed, so that pictures compare. */
const DECIBELS = [-90, -10] as const;

/** @param level from 0 to 1, at a pixel; y points up */
function paint(size: Size, level: (x: number, y: number) => number): Frame {
  requireSize("picture", size);
  const { width, height } = size;
  const data = new Uint8Array(width * height * 3);
  for (let i = 0; i < width * height; i++) {
    const place =
      Math.max(0, Math.min(1, level(i % width, height - 1 - Math.floor(i / width)) || 0)) * (RAMP.length - 1);
    const stop = Math.min(RAMP.length - 2, Math.floor(place));
    for (let c = 0; c < 3; c++) data[3 * i + c] = RAMP[stop][c] + (place - stop) * (RAMP[stop + 1][c] - RAMP[stop][c]);
  }
  return { width, height, data };
}

/** A heat map with rows running to the right and columns upwards. The colours span `range`, or else all the values. */
export function drawMatrix(
  { rows, columns, data }: Matrix,
  options: Partial<Size> & { readonly range?: readonly [number, number] } = {},
): Frame {
  const { width = rows, height = columns } = options;
  const [low, high] = options.range ?? [
    data.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY),
    data.reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY),
  ];
  return paint({ width, height }, (x, y) => {
    const [row, column] = [Math.floor((x * rows) / width), Math.floor((y * columns) / height)];
    return (data[row * columns + column] - low) / (high - low);
  });
}

/** Time to the right, and frequency upwards from 0 to half the rate. 512 × 128 by default. */
export function drawSpectrogram({ samples }: Sound, { width = 512, height = 128 }: Partial<Size> = {}): Frame {
  requireSize("spectrogram", { width, height });
  const size = 2 ** Math.ceil(Math.log2(2 * height));
  const spectra = stft(samples, { size, hop: Math.max(1, samples.length) / width });
  const data = spectra.data.map((magnitude) => 20 * Math.log10(magnitude));
  return drawMatrix({ ...spectra, data }, { width, height, range: DECIBELS });
}

/** The range of the samples under each column of pixels, scaled to the peak. 512 × 64 by default. */
export function drawWaveform({ samples }: Sound, { width = 512, height = 64 }: Partial<Size> = {}): Frame {
  const [half, peak] = [(height - 1) / 2, peakOf(samples) || 1];
  const spans = Array.from({ length: width }, (_, x) => {
    const part = samples.subarray(
      Math.floor((x * samples.length) / width),
      Math.ceil(((x + 1) * samples.length) / width),
    );
    const extremes = [part.reduce((a, b) => Math.min(a, b), peak), part.reduce((a, b) => Math.max(a, b), -peak)];
    return extremes.map((sample) => Math.round(half * (1 + sample / peak)));
  });
  return paint({ width, height }, (x, y) => (y >= spans[x][0] && y <= spans[x][1] ? 0.8 : 0));
}
