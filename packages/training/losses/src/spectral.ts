import { concat, type Tensor, tensor } from "@reverie/tensor";

/** In samples. */
export interface SpectrumOptions {
  /** Of the Fourier transform. */
  readonly size: number;
  readonly hop: number;
  /** Of the Hann window. Default: the size. */
  readonly window?: number;
}

/** Keeps the gradients of roots finite at silence. */
const TINY = 1e-12;
/** A transform of this size or more is cut into rows. Below it, one product is quicker. */
const SMALLEST_CUT = 512;
const ROWS = 16;

const hann = (tap: number, window: number): number => 0.5 - 0.5 * Math.cos((2 * Math.PI * tap) / window);

/** The windowed cosines, then sines, of each bin: [taps, 2 · bins], with zeros after the window. */
function fourierBasis({ size, window = size }: SpectrumOptions, taps: number): Tensor {
  const bins = Math.floor(size / 2) + 1;
  const basis = new Float32Array(taps * 2 * bins);
  for (let tap = 0; tap < window; tap++) {
    const weight = hann(tap, window);
    for (let bin = 0; bin < bins; bin++) {
      const angle = (2 * Math.PI * tap * bin) / size;
      basis[2 * tap * bins + bin] = weight * Math.cos(angle);
      basis[(2 * tap + 1) * bins + bin] = weight * Math.sin(angle);
    }
  }
  return tensor(basis, [taps, 2 * bins]);
}

/** [ROWS, m, n] of the cosines of angles in turns. */
function cosines(m: number, n: number, turns: (row: number, i: number, j: number) => number): Tensor {
  const values = new Float32Array(ROWS * m * n).map((_, at) =>
    Math.cos(2 * Math.PI * turns(Math.floor(at / n / m), Math.floor(at / n) % m, at % n)),
  );
  return tensor(values, [ROWS, m, n]);
}

/**
 * frames [B, F, taps] -> the power of each bin, [B, F, size / 2 + 1]. One step of Cooley and Tukey (1965) makes the
 * transform two small products: down the columns of a frame that is cut into rows, and then along the rows.
 * A quarter of a turn back leads from a real part to its imaginary one.
 */
function powerByRows(frames: Tensor, { size, window = size }: SpectrumOptions): Tensor {
  const [columns, bins] = [size / ROWS, size / 2 + 1];
  const [filled, each] = [Math.ceil(window / columns), Math.ceil(bins / ROWS)];
  const down = cosines(2, filled, (row, part, from) => (row * from) / ROWS - part / 4);
  // Row r gives the bins r, r + ROWS and so on.
  const along = cosines(2 * columns, 2 * each, (row, from, to) => {
    const quarters = Math.floor(to / each) - Math.floor(from / columns);
    return ((from % columns) * (row + ROWS * (to % each))) / size - quarters / 4;
  });
  const grid = frames
    .slice(2, 0, window)
    .mul(tensor(Array.from({ length: window }, (_, tap) => hann(tap, window))))
    .pad(2, 0, filled * columns - window)
    .rearrange("b f (a c) -> a (b f c)", { c: columns });
  const halfway = down.reshape([-1, filled]).matmul(grid).rearrange("(r p) (n c) -> r n (p c)", { p: 2, c: columns });
  const power = squaredLengths(halfway.matmul(along));
  return power.rearrange("r (b f) k -> b f (k r)", { b: frames.shape[0] }).slice(2, 0, bins);
}

/** Real parts and then imaginary ones, [m, n, 2 · bins] -> [m, n, bins] */
function squaredLengths(parts: Tensor): Tensor {
  const [real, imaginary] = parts.split(2, 2);
  return real.square().add(imaginary.square());
}

/** sound [B, T] -> magnitudes [B, ⌈T / hop⌉, size / 2 + 1]. Frame t is centred on sample t · hop, with zeros outside. */
export function spectrogram(sound: Tensor, options: SpectrumOptions): Tensor {
  const { hop, size, window = size } = options;
  const [length, lead] = [sound.shape[1], Math.floor(window / 2)];
  const [frames, span] = [Math.ceil(length / hop), Math.ceil(window / hop)];
  // A frame is `span` blocks side by side, whose gradient is a few sums and not a scatter.
  const padded = sound.pad(1, lead, (frames + span) * hop - length).slice(1, 0, (frames + span - 1) * hop);
  const blocks = padded.rearrange("b (n h) -> b n h", { h: hop });
  const shifted = Array.from({ length: span }, (_, i) => blocks.slice(1, i, i + frames));
  const taps = concat(shifted, 2);
  const isCut = size >= SMALLEST_CUT && size % ROWS === 0 && window <= size;
  const power = isCut ? powerByRows(taps, options) : squaredLengths(taps.matmul(fourierBasis(options, span * hop)));
  return power.add(TINY).sqrt();
}

/** For each clip [B], the Frobenius norms of the difference between two spectrograms, and of the target's. */
export function spectralDistance(
  output: Tensor,
  target: Tensor,
  options: SpectrumOptions,
): { error: Tensor; size: Tensor } {
  const norm = (x: Tensor): Tensor => x.square().sum([1, 2]).add(TINY).sqrt();
  const wanted = spectrogram(target, options);
  return { error: norm(spectrogram(output, options).sub(wanted)), size: norm(wanted) };
}
