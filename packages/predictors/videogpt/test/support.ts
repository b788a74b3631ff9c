import type { DiscreteTokenizer } from "@reverie/contracts";
import type { PriorParts } from "@reverie/priors";
import { randomKey, type Tensor, tensor, variablesOf } from "@reverie/tensor";
import { expect } from "vitest";
import { VideoGpt, type VideoGptSettings } from "../src/index.js";

/** Equal to 1e-4 of the largest expected magnitude. */
export async function expectClose(actual: Tensor, expected: Tensor, name?: string) {
  const [found, wanted] = [await actual.floats(), await expected.floats()];
  expect(found.length, name).toBe(wanted.length);
  const largest = wanted.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const error = found.reduce((most, value, i) => Math.max(most, Math.abs(value - wanted[i])), 0);
  expect(error, name).toBeLessThanOrEqual(1e-4 * largest);
}

export const LEVELS = 8;
const shade = (code: number) => ((code + 0.5) / LEVELS) * 2 - 1;

/**
 * A tokenizer without vectors, whose codes can be read off its frames: codebook m holds the shade of channel m in the
 * first frame and pixel of each `stride`×4×4 cell.
 */
export function shadeTokenizer({ books = 1, stride = 1, window = stride } = {}): DiscreteTokenizer {
  return {
    spec: { stride: [stride, 4, 4], window, codebooks: new Array(books).fill(LEVELS) },
    preprocessing: { size: { width: 8, height: 8 } },
    identity: () => `shades-${books}-${stride}-${window}`,
    async encode(video) {
      const [batch, , frames, height, width] = video.shape;
      const shape = [batch, frames / stride, height / 4, width / 4, books];
      const pixels = await video.floats();
      return fill(new Int32Array(sizeOf(shape)), shape, ([b, t, y, x, m]) => {
        const value = pixels[(((b * 3 + m) * frames + t * stride) * height + y * 4) * width + x * 4];
        return Math.min(LEVELS - 1, Math.floor(((value + 1) / 2) * LEVELS));
      });
    },
    async decode(codes) {
      const [batch, frames, rows, columns] = codes.shape;
      const shape = [batch, 3, frames * stride, rows * 4, columns * 4];
      const values = await codes.ints();
      return fill(new Float32Array(sizeOf(shape)), shape, ([b, c, t, y, x]) => {
        const cell = ((b * frames + Math.floor(t / stride)) * rows + (y >> 2)) * columns + (x >> 2);
        return shade(values[cell * books + (c % books)]);
      });
    },
  };
}

const sizeOf = (shape: readonly number[]) => shape.reduce((a, b) => a * b, 1);

export function fill(values: Int32Array | Float32Array, shape: readonly number[], at: (index: number[]) => number) {
  const strides = shape.map((_, axis) => sizeOf(shape.slice(axis + 1)));
  return tensor(
    values.map((_, i) => at(shape.map((size, axis) => Math.floor(i / strides[axis]) % size))),
    shape,
  );
}

export function randomCodes(shape: readonly number[], seed = 0) {
  const random = randomKey(seed).random();
  return fill(new Int32Array(sizeOf(shape)), shape, () => random.integer(LEVELS));
}

export const SMALL = { sequenceLength: 4, hiddenDim: 24, heads: 2, layers: 1, dropout: 0, attnDropout: 0 };
export const SMALL_RESNET = { widths: [4, 4, 4, 6], depths: [1, 1, 1, 1] } satisfies VideoGptSettings["resnet"];

/** A small prior in which every weight matters, those that start at zero too. */
export function randomPrior(settings: VideoGptSettings = {}, parts: PriorParts = { tokenizer: shadeTokenizer() }) {
  const prior = new VideoGpt({ ...SMALL, ...settings }, parts);
  for (const [name, variable] of variablesOf(prior)) {
    variable.load(
      randomKey(1)
        .fold(name)
        .random()
        .fill(new Float32Array(variable.size))
        .map((u) => u - 0.5),
    );
  }
  return prior;
}

export async function gather(runs: AsyncIterable<Tensor>) {
  const all: Tensor[] = [];
  for await (const run of runs) all.push(run);
  return all;
}
