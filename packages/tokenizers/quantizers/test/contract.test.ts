import { mse } from "@reverie/nn";
import { compile, gradients, randomKey, type Tensor, tensor } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { countCodes, createQuantizer, type QuantizerSettings, usageOf } from "../src/index.js";
import { expectClose, gaussian, trainingStep, variable, withEntries } from "./support.js";

const key = randomKey(0);

describe("every quantizer", () => {
  test.each([
    [{ method: "vq", size: 5 }, 6],
    [{ method: "residual", codebooks: 3, bits: 3, gradient: "rotation" }, 6],
    [{ method: "product", codebooks: 2, bits: 3, gradient: "nsvq", learning: "gradient" }, 6],
    [{ method: "product", codebooks: 4, bits: 3, start: "kmeans" }, 6],
    [{ method: "additive", codebooks: 3, bits: 1, beam: 16 }, 6],
    [{ method: "fsq", codebooks: 2, levels: [5, 4, 3] }, 6],
    [{ method: "lfq", bits: 5 }, 2],
  ] satisfies [QuantizerSettings, number][])("keeps the contract: %j at width %i", async (settings, width) => {
    const quantizer = createQuantizer(settings, width, key);
    const { codebooks, size } = quantizer.spec;
    const input = (await gaussian(60, width, 1)).reshape([3, 20, width]);
    await quantizer.prepare?.(input, key);
    const slope = await compile((x: Tensor) => {
      const { vectors, statistics } = quantizer.quantize(x, key);
      quantizer.update(statistics);
      return gradients(mse(vectors, x.mul(0)), [x])[0]
        .square()
        .sum();
    })(input);
    expect(await slope.item()).toBeGreaterThan(0);
    expect(await slope.item()).toBeLessThan(Infinity);

    const [{ vectors, codes, statistics }, decoded] = await compile((x: Tensor) => {
      const result = quantizer.quantize(x);
      return [result, quantizer.decode(result.codes)] as const;
    })(input);
    expect([vectors.shape, codes.shape, statistics]).toEqual([input.shape, [3, 20, codebooks], {}]);
    const used = new Set(await codes.ints());
    expect(used.size).toBeGreaterThan(1);
    expect([...used].filter((code) => code < 0 || code >= size)).toEqual([]);
    expectClose(await vectors.floats(), await decoded.floats());
  });

  test.each([
    [{ method: "lfq", size: 100 }, /size: lfq needs a power of two, not 100/],
    [{ levels: [3, 3] }, /levels: only fsq has them/],
    [{ method: "fsq", levels: [2048, 2048] }, /4194304 codes, and the limit is 1048576/],
    [{ restart: "videogpt", learning: "gradient" }, /restart: .*set learning to ema/],
    [{ codebooks: 0 }, /codebooks/],
  ] satisfies [QuantizerSettings, RegExp][])("refuses %j", (settings, message) => {
    expect(() => createQuantizer(settings, 4, key)).toThrow(message);
  });
});

describe("search", () => {
  /** The least squared error of each vector over every choice of one entry from each codebook. */
  function leastErrors(vectors: Float32Array, entries: Float32Array, width: number, size: number) {
    const least = (residual: Float32Array, row: number): number => {
      if (row * width === entries.length) return residual.reduce((sum, value) => sum + value ** 2, 0);
      const less = (k: number) => residual.map((value, d) => value - entries[(row + k) * width + d]);
      return Math.min(...Array.from({ length: size }, (_, k) => least(less(k), row + size)));
    };
    return Array.from({ length: vectors.length / width }, (_, n) =>
      least(vectors.slice(n * width, (n + 1) * width), 0),
    );
  }

  test.each([
    ["vq", 1, 255, 1],
    ["vq", 1, 256, 1],
    ["vq", 1, 2048, 1],
    ["residual", 3, 4, 16],
    ["residual", 2, 32, 32],
    ["additive", 3, 3, 27],
    ["additive", 4, 2, 64],
  ] as const)("%s, %i × %i, with a beam of %i equals trying everything", async (method, codebooks, size, beam) => {
    const [x, entries] = [await gaussian(20, 3, 1), await (await gaussian(codebooks * size, 3, 2)).floats()];
    const { vectors } = withEntries({ method, codebooks, size, beam }, 3, entries).quantize(x);
    expectClose(await vectors.sub(x).square().sum(1).floats(), leastErrors(await x.floats(), entries, 3, size));
  });

  test("takes the first of equal entries", async () => {
    const entries = Float32Array.from({ length: 512 }, (_, k) => Number([70, 75, 300].includes(k)));
    const { codes } = withEntries({ size: 512 }, 1, entries).quantize(tensor([1, 0], [2, 1]));
    expect([...(await codes.ints())]).toEqual([70, 0]);
  });
});

describe("gradient estimators", () => {
  const through = (gradient: QuantizerSettings["gradient"], x: number[], incoming: number[]) => {
    const quantizer = withEntries({ size: 2, gradient }, 2, Float32Array.of(0, 2, -50, -50));
    return compile((input: Tensor) => {
      const { vectors } = quantizer.quantize(input, key);
      return [vectors, ...gradients(vectors, [input], tensor(incoming, [1, 2]))];
    })(tensor(x, [1, 2]));
  };

  test("rotation turns and scales the gradient as the vector was turned and scaled", async () => {
    // (1, 0) becomes (0, 2) by a quarter turn and doubling, so (3, 5) comes back as 2·(5, −3).
    const [output, slope] = await through("rotation", [1, 0], [3, 5]);
    expectClose(await output.floats(), [0, 2]);
    expectClose(await slope.floats(), [10, -6]);
  });

  test("NSVQ passes the gradient unchanged where there is no error", async () => {
    const [output, slope] = await through("nsvq", [0, 2], [3, 5]);
    expectClose([...(await output.floats()), ...(await slope.floats())], [0, 2, 3, 5]);
  });

  test.each([[[0, 0]], [[0, -1]]])("rotation stays finite at %j, which no single rotation fits", async (x) => {
    const [output, slope] = await through("rotation", x, [3, 5]);
    expectClose(await output.floats(), [0, 2]);
    expect((await slope.floats()).every(Number.isFinite)).toBe(true);
  });
});

describe("k-means start", () => {
  test("finds the clusters' means, once", async () => {
    const quantizer = createQuantizer({ size: 2, start: "kmeans" }, 1, key);
    const entries = async () => (await variable(quantizer, "embeddings").floats()).toSorted();
    await quantizer.prepare?.(tensor([0, 1, 2, 10, 14], [5, 1]), key);
    expectClose(await entries(), [1, 12]);
    await quantizer.prepare?.(tensor([5, 6], [2, 1]), key);
    await trainingStep(quantizer)(tensor([1, 12], [2, 1]), key);
    expectClose(await entries(), [1, 12]);
  });

  test("with one vector for each entry, later stages do not start as zeros", async () => {
    const quantizer = createQuantizer({ method: "residual", codebooks: 2, bits: 4, start: "kmeans" }, 2, key);
    const vectors = await gaussian(16, 2, 1);
    await quantizer.prepare?.(vectors, key);
    await trainingStep(quantizer)(vectors, key);
    expect(new Set((await variable(quantizer, "embeddings").floats()).slice(32)).size).toBeGreaterThan(24);
  });
});

test("usage and perplexity are those of each codebook's counts", async () => {
  const { usage, perplexity } = usageOf(countCodes(tensor(Int32Array.of(0, 3, 1, 3, 2, 3, 2, 3), [4, 2]), 4));
  expectClose(await usage.floats(), [0.75, 0.25]);
  expectClose(await perplexity.floats(), [2 ** 1.5, 1]);
});
