import { randomKey, type Tensor, tensor } from "@reverie/tensor";
import type { DiscreteTokenizer, Extent } from "../src/index.js";

/** Values k / 8 for k from 0 to 4, so that `verbatim` loses nothing. */
export function footage(shape: readonly number[], seed = 0) {
  const random = randomKey(seed).random();
  const size = shape.reduce((a, b) => a * b);
  return tensor(
    Float32Array.from({ length: size }, () => random.integer(5) / 8),
    shape,
  );
}

/** Calls `visit` with each value's index in a video, and its index in the codes of `verbatim`. */
function pair(shape: readonly number[], [a, b, c]: Extent, visit: (pixel: number, code: number) => void) {
  const [batch, , frames, height, width] = shape;
  const digit = (index: number, below: number, base: number) => Math.floor(index / below) % base;
  for (let i = 0; i < batch * 3 * frames * height * width; i++) {
    const [x, y, t] = [i % width, digit(i, width, height), digit(i, width * height, frames)];
    const [channel, clip] = [digit(i, width * height * frames, 3), digit(i, 3 * width * height * frames, batch)];
    const row = (clip * (frames / a) + Math.floor(t / a)) * (height / b) + Math.floor(y / b);
    const cell = row * (width / c) + Math.floor(x / c);
    visit(i, (((cell * 3 + channel) * a + (t % a)) * b + (y % b)) * c + (x % c));
  }
}

/** A lossless tokenizer, with a codebook for each value of a cell. It takes nothing but single windows. */
export function verbatim(stride: Extent = [1, 1, 1], window = stride[0], name = "verbatim"): DiscreteTokenizer {
  const [a, b, c] = stride;
  const codebooks = Array.from({ length: 3 * a * b * c }, (_, i) => 5 + 4 * i);
  return {
    spec: { stride, window, codebooks },
    identity: () => name,
    async encode(video) {
      const [batch, , frames, height, width] = video.shape;
      if (frames !== window) throw new Error(`got ${frames} frames`);
      const [values, codes] = [await video.floats(), new Int32Array(video.size)];
      pair(video.shape, stride, (pixel, code) => codes.set([values[pixel] * 8], code));
      return tensor(codes, [batch, frames / a, height / b, width / c, codebooks.length]);
    },
    async decode(given) {
      const [batch, t, h, w] = given.shape;
      if (t * a !== window) throw new Error(`got ${t} steps`);
      const [codes, values, shape] = [
        await given.ints(),
        new Float32Array(given.size),
        [batch, 3, t * a, h * b, w * c],
      ];
      pair(shape, stride, (pixel, code) => values.set([codes[code] / 8], pixel));
      return tensor(values, shape);
    },
  };
}

export const contents = async (x: Tensor) => ({ shape: x.shape, values: [...(await x.data())] });
