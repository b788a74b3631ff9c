import { gradients, randomKey, tensor } from "@reverie/tensor";
import { expect, test } from "vitest";
import { spectralDistance, spectrogram } from "../src/index.js";

test.each([
  [16, 5, 12],
  [512, 11, 70],
])(
  "a spectrogram of size %i is the magnitude of a windowed Fourier sum, for a window that is no multiple of the hop",
  async (size, hop, window) => {
    const bins = size / 2 + 1;
    const samples = randomKey(0).random().fill(new Float32Array(23));
    const found = spectrogram(tensor(samples, [1, 23]), { size, hop, window });
    expect(found.shape).toEqual([1, Math.ceil(23 / hop), bins]);
    for (const [i, magnitude] of (await found.floats()).entries()) {
      const [frame, bin] = [Math.floor(i / bins), i % bins];
      const sum = (wave) =>
        Array.from({ length: window }, (_, n) => {
          const sample = samples[frame * hop - window / 2 + n] ?? 0;
          return sample * Math.sin((Math.PI * n) / window) ** 2 * wave((2 * Math.PI * n * bin) / size);
        }).reduce((a, b) => a + b);
      expect(magnitude).toBeCloseTo(Math.hypot(sum(Math.cos), sum(Math.sin)), 4);
    }
  },
);

test("the distance ignores polarity, and has a gradient at silence", async () => {
  const options = { size: 8, hop: 4 };
  const sound = tensor(randomKey(1).random().fill(new Float32Array(16)), [1, 16]);
  const { error, size } = spectralDistance(sound.neg(), sound, options);
  expect((await error.item()) / (await size.item())).toBeLessThan(1e-5);
  const silence = tensor(new Float32Array(16), [1, 16]);
  const [slope] = gradients(spectralDistance(silence, sound, options).error.sum(), [silence]);
  expect((await slope.floats()).every(Number.isFinite)).toBe(true);
});
