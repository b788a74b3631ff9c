import { compile, gradients, randomKey, type Tensor, tensor, variablesOf } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { createQuantizer } from "../src/index.js";
import { expectClose, gaussian, trainingStep, variable, withEntries } from "./support.js";

const key = randomKey(0);
const rows = (...picks: number[]) => tensor(Int32Array.from(picks));
const column = (...values: number[]) => tensor(values, [values.length, 1]);

describe("moving averages", () => {
  test("start from the first batch, then average, and by VideoGPT's rule redraw rare entries", async () => {
    const quantizer = createQuantizer({ size: 3, restart: "videogpt" }, 1, key);
    expect([...variablesOf(quantizer).keys()].sort()).toEqual(["N", "embeddings", "started", "z_avg"]);
    const step = trainingStep(quantizer);

    const first = await step(column(0, 1, 10, 20), key.supply({ "start/rows": rows(0, 2, 3) }));
    expect([...(await first.codes.ints())]).toEqual([0, 0, 1, 2]);
    expect(await first.loss.item()).toBeCloseTo(0.25 / 4);
    expectClose(await variable(quantizer, "N").floats(), [1.01, 1, 1]);
    expectClose(await variable(quantizer, "embeddings").floats(), [0.01 / 1.01, 10, 20]);

    await step(column(1, 2, 11, 12), key.supply({ "restart/rows": rows(0, 3, 1) }));
    expectClose(await variable(quantizer, "N").floats(), [1.0199, 1.01, 0.99]);
    expectClose(await variable(quantizer, "z_avg").floats(), [0.0399, 10.13, 19.8]);
    expectClose(await variable(quantizer, "embeddings").floats(), [0.0399 / 1.0199, 10.13 / 1.01, 2]);
  });

  test("a batch smaller than the codebook starts distinct entries", async () => {
    const quantizer = createQuantizer({ bits: 4 }, 1, key);
    await trainingStep(quantizer)(column(1, 2, 3), key);
    expect(new Set(await variable(quantizer, "embeddings").floats()).size).toBe(16);
  });

  test("statistics summed over two batches give the update of both together, and restart at real vectors", async () => {
    const vectors = await gaussian(128, 1, 1);
    const [whole, halves] = [0, 1].map(() =>
      createQuantizer({ bits: 6, start: "uniform", restart: "videogpt" }, 1, key),
    );
    await trainingStep(whole)(vectors, key);
    await compile((both: Tensor) => {
      const [a, b] = both.split(2, 0).map((half, i) => halves.quantize(half, key.fold(i)).statistics);
      halves.update(Object.fromEntries(Object.keys(a).map((name) => [name, a[name].add(b[name])])));
    })(vectors);
    expectClose(await variable(halves, "z_avg").floats(), await variable(whole, "z_avg").floats());

    const [counts, values] = await Promise.all([variable(halves, "N").floats(), vectors.floats()]);
    const restarted = (await variable(halves, "embeddings").floats()).filter((_, k) => counts[k] < 1);
    const real = restarted.filter((entry) => values.some((value) => Math.abs(value - entry) < 1e-4));
    expect(real.length).toBeGreaterThan(Math.max(20, restarted.length / 2));
  });
});

describe("learning by gradient", () => {
  test("weighs the two pulls separately, and passes the output's gradient straight through", async () => {
    const quantizer = withEntries({ size: 2, commitment: 1, codebookWeight: 0.25 }, 1, Float32Array.of(0, 10));
    expect([...variablesOf(quantizer).keys()]).toEqual(["embedding.weight"]);
    const [loss, toInput, toEntries] = await compile((x: Tensor) => {
      const { loss, vectors } = quantizer.quantize(x, key);
      return [loss, ...gradients(loss.add(vectors.sum()), [x, variable(quantizer, "embedding.weight")])];
    })(column(1, 8));
    expect(await loss.item()).toBeCloseTo(1.25 * 2.5);
    expectClose(await toInput.floats(), [1 + 1, 1 - 2]);
    expectClose(await toEntries.floats(), [-0.25, 0.5]);
  });
});

describe.each([
  ["ema", "embeddings"],
  ["gradient", "embedding.weight"],
] as const)("restarts with learning by %s", (learning, name) => {
  test("replace only the entry that stays unused, which then keeps its place", async () => {
    const quantizer = createQuantizer({ size: 2, learning, start: "uniform", decay: 0 }, 1, key);
    variable(quantizer, name).load(Float32Array.of(4, 100));
    const step = trainingStep(quantizer);
    const picks = key.supply({ "restart/rows": rows(0, 1) });
    for (let i = 0; i < 19; i++) await step(column(3, 5), picks);
    expectClose(await variable(quantizer, name).floats(), [4, 100]);
    await step(column(3, 5), picks);
    expectClose(await variable(quantizer, name).floats(), [4, 5]);
    await step(column(4, 5), picks);
    expectClose(await variable(quantizer, name).floats(), [4, 5]);
  });

  test("leave entries in use alone, even if a batch is smaller than the codebook", async () => {
    const entries = Float32Array.of(0, 10, 20, 30);
    const quantizer = createQuantizer({ size: 4, learning, start: "uniform" }, 1, key);
    for (const table of learning === "ema" ? [name, "z_avg"] : [name]) variable(quantizer, table).load(entries);
    const step = trainingStep(quantizer);
    for (let i = 0; i < 120; i++) await step(column(entries[i % 4]), key.fold(i));
    expectClose(await variable(quantizer, name).floats(), entries, 1e-3);
  });
});
