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

/** The windowed cosines, then sines, of each bin: [taps, 2 · bins], with zeros after the window. */
function fourierBasis({ size, window = size }: SpectrumOptions, taps: number): Tensor {
  const bins = Math.floor(size / 2) + 1;
  const basis = new Float32Array(taps * 2 * bins);
  for (let tap = 0; tap < window; tap++) {
    const weight = 0.5 - 0.5 * Math.cos((2 * Math.PI * tap) / window);
    for (let bin = 0; bin < bins; bin++) {
      const angle = (2 * Math.PI * tap * bin) / size;
      basis[2 * tap * bins + bin] = weight * Math.cos(angle);
      basis[(2 * tap + 1) * bins + bin] = weight * Math.sin(angle);
    }
  }
  return tensor(basis, [taps, 2 * bins]);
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
  const [real, imaginary] = concat(shifted, 2)
    .matmul(fourierBasis(options, span * hop))
    .split(2, 2);
  return real.square().add(imaginary.square()).add(TINY).sqrt();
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
