import { arange, randomKey, tensor } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { createQuantizer, QuantizerConfig, type QuantizerSettings } from "../src/index.js";
import { Grid } from "../src/scalar/grid.js";
import { expectClose, gaussian, trainingStep } from "./support.js";

const key = randomKey(0);
const gridOf = (settings: QuantizerSettings) => new Grid(QuantizerConfig.parse(settings));

describe("grids", () => {
  test("FSQ's first dimension is the least significant", async () => {
    const codes = gridOf({ method: "fsq", levels: [3, 4] }).codes(tensor([-1, -1, 0, -0.9, -0.9, -0.1, 1, 1], [4, 2]));
    expect([...(await codes.ints())]).toEqual([0, 1, 3, 11]);
  });

  test("LFQ's code is the bits of z > 0, the first being the most significant", async () => {
    const codes = gridOf({ method: "lfq", bits: 3 }).codes(tensor([0.1, -0.1, 0, -1, 0.5, 1], [2, 3]));
    expect([...(await codes.ints())]).toEqual([0b100, 0b011]);
  });

  test.each([
    [{ method: "fsq", levels: [8, 5, 5, 5] }, 1000],
    [{ method: "fsq", bits: 10 }, 1024],
    [{ method: "lfq", bits: 20 }, 2 ** 20],
  ] satisfies [QuantizerSettings, number][])("every code of %j names its own point", async (settings, size) => {
    const [grid, codes] = [gridOf(settings), arange(size)];
    expect(await grid.codes(grid.points(codes)).eq(codes).not().cast("float32").sum().item()).toBe(0);
  });

  test("the entropy loss is log K more for one code than for all", async () => {
    const grid = gridOf({ method: "lfq", bits: 3 });
    const lossOf = (...codes: number[]) => grid.entropyLoss(grid.points(tensor(Int32Array.from(codes), [1, 8])).mul(2));
    expect(await lossOf(0, 1, 2, 3, 4, 5, 6, 7).item()).toBeCloseTo(0, 1);
    expect(await lossOf(5, 5, 5, 5, 5, 5, 5, 5).item()).toBeCloseTo(Math.log(8), 3);
  });
});

test.each(["fsq", "lfq"] as const)("%s uses its codes on small, shifted and correlated vectors", async (method) => {
  const noise = await gaussian(2048, 8, 1);
  const vectors = noise
    .add(noise.slice(1, 0, 1).mul(3))
    .mul(0.05)
    .add(2);
  const quantizer = createQuantizer({ method, bits: 6 }, 8, key);
  const step = trainingStep(quantizer);
  for (let i = 0; i < 100; i++) await step(vectors, key);
  const { usage, perplexity } = quantizer.quantize(vectors).metrics;
  expectClose([await usage.item()], [1], 0.05);
  expect(await perplexity.item()).toBeGreaterThan(48);
});
