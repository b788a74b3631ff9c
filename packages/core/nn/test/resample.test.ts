import { gradients, randomKey, tensor } from "@reverie/tensor";
import fc from "fast-check";
import { expect, test } from "vitest";
import { averagePool, maxPool, upsample } from "../src/index.js";

const axis = fc.record({
  length: fc.integer({ min: 3, max: 8 }),
  kernel: fc.integer({ min: 2, max: 3 }),
  stride: fc.integer({ min: 1, max: 4 }),
  padding: fc.tuple(fc.nat(1), fc.nat(1)),
});

/** The places that each window covers along an axis. */
function windows({ length, kernel, stride, padding: [before, after] }) {
  const count = Math.floor((before + length + after - kernel) / stride) + 1;
  const places = (start) => Array.from({ length: kernel }, (_, tap) => start + tap);
  return Array.from({ length: count }, (_, i) => places(i * stride - before).filter((at) => at >= 0 && at < length));
}

test("pooling equals plain loops", async () => {
  const property = fc.asyncProperty(axis, axis, async (rows, columns) => {
    const values = randomKey(1)
      .random()
      .fill(new Float32Array(rows.length * columns.length))
      .map((u) => u - 0.9);
    const x = tensor(values, [1, 1, rows.length, columns.length]);
    const [kernel, stride, padding] = ["kernel", "stride", "padding"].map((name) => [rows[name], columns[name]]);
    const covered = windows(rows).flatMap((ys) =>
      windows(columns).map((xs) => ys.flatMap((row) => xs.map((column) => values[row * columns.length + column]))),
    );
    expect([...(await maxPool(x, { kernel, stride, padding }).floats())]).toEqual(covered.map((w) => Math.max(...w)));
    const means = covered.map((w) => expect.closeTo(w.reduce((a, b) => a + b) / (kernel[0] * kernel[1]), 5));
    expect([...(await averagePool(x, { kernel, stride, padding }).floats())]).toEqual(means);
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test("the first of tied values takes the gradient", async () => {
  const x = tensor([0, 5, 5, 5], [1, 1, 2, 2]);
  expect([...(await gradients(maxPool(x, { kernel: 2 }).sum(), [x])[0].floats())]).toEqual([0, 1, 0, 0]);
});

test("upsampling repeats values by a factor for each axis", async () => {
  const y = upsample(tensor([1, 2, 3, 4], [1, 2, 1, 2]), [2, 3]);
  expect(y.shape).toEqual([1, 2, 2, 6]);
  expect((await y.floats()).join("")).toBe("111222111222333444333444");
});

test("settings that do not fit the input are refused", () => {
  const x = tensor([1, 2], [1, 1, 1, 2]);
  expect(() => maxPool(x, { kernel: 2 })).toThrow("smaller than the kernel");
  expect(() => upsample(x, [2, 2, 2])).toThrow("has 2 spatial axes, but a setting has 3");
});
