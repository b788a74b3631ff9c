import fc from "fast-check";
import { expect, test } from "vitest";
import { conv, convTranspose, gradients, relu } from "../src/index.js";
import { planConvolution } from "../src/passes/convolution/plan.js";
import {
  between,
  count,
  expectClose,
  expectGradients,
  expectSameOnAllTargets,
  indicesOf,
  loweredNodes,
  offsetOf,
  random,
  runOn,
  seeded,
  withGradients,
} from "./support.js";

const layers = (longest, channels) =>
  fc.record({
    batch: between(1, 3),
    inputs: fc.constantFrom(...channels),
    outputs: fc.constantFrom(...channels),
    axes: fc.array(
      fc.record({
        extra: between(0, longest),
        kernel: between(1, 4),
        stride: fc.constantFrom(1, 1, 2, 3),
        dilation: fc.constantFrom(1, 1, 1, 2),
        before: between(0, 2),
        after: between(0, 2),
      }),
      { minLength: 1, maxLength: 3 },
    ),
  });

function build({ batch, inputs, outputs, axes }, transposed) {
  const lengths = axes.map((a) => a.extra + (transposed ? a.before + a.after : (a.kernel - 1) * a.dilation) + 1);
  const options = {
    stride: axes.map((a) => a.stride),
    dilation: axes.map((a) => a.dilation),
    padding: axes.map((a) => [a.before, a.after]),
  };
  const weight = random([...(transposed ? [inputs, outputs] : [outputs, inputs]), ...axes.map((a) => a.kernel)], 2);
  return {
    args: [random([batch, inputs, ...lengths], 1), weight],
    fn: (x, w) => (transposed ? convTranspose : conv)(x, w, options),
  };
}

test.each([false, true])("values equal a plain loop (transposed: %s)", async (transposed) => {
  const property = fc.asyncProperty(layers(2, [1, 2, 3]), async (layer) => {
    const { args, fn } = build(layer, transposed);
    const [[x, w], { shape }] = [args, fn(...args)];
    const [xs, ws] = [await x.data(), await w.data()];
    const expected = new Float64Array(shape.reduce((a, b) => a * b));
    const [dense, strided] = transposed ? [shape, x.shape] : [x.shape, shape];
    for (const [b, k, ...at] of indicesOf(strided)) {
      for (const [c, ...tap] of indicesOf(w.shape.slice(1))) {
        const read = layer.axes.map((a, i) => at[i] * a.stride + tap[i] * a.dilation - a.before);
        if (read.some((index, i) => index < 0 || index >= dense[2 + i])) continue;
        const [from, to] = [offsetOf(dense, [b, c, ...read]), offsetOf(strided, [b, k, ...at])];
        expected[transposed ? from : to] += xs[transposed ? to : from] * ws[offsetOf(w.shape, [k, c, ...tap])];
      }
    }
    for (const target of ["plain", "cpu"]) expectClose((await runOn(target, fn, args))[0], expected);
  });
  await fc.assert(property, seeded(25));
});

test.each([false, true])("first and second gradients equal finite differences (transposed: %s)", async (transposed) => {
  const property = fc.asyncProperty(layers(2, [1, 2, 3]), async (layer) => {
    const { args, fn } = build(layer, transposed);
    await expectGradients(fn, args);
    for (const source of [0, 1]) {
      await expectGradients(
        (...inputs) =>
          gradients(
            fn(...inputs)
              .square()
              .mean(),
            inputs,
          )[source],
        args,
      );
    }
  });
  await fc.assert(property, seeded(8));
});

test.each([false, true])("the CPU's lowerings equal the standard operators (transposed: %s)", async (transposed) => {
  const property = fc.asyncProperty(layers(7, [3, 16, 24]), async (layer) => {
    const { args, fn } = build(layer, transposed);
    await expectSameOnAllTargets(withGradients(fn), args);
    await expectSameOnAllTargets((x) => relu(fn(x, args[1])), [args[0]]);
  });
  await fc.assert(property, seeded(15));
});

test.each([
  { input: [11, 64, 47, 50], weights: [64, 64, 3, 3], stride: 1, parts: true },
  { input: [4, 48, 30, 34], weights: [64, 48, 4, 4], stride: 2, parts: false },
  { input: [2, 64, 5, 14, 16], weights: [64, 64, 3, 3, 3], stride: 1, parts: false },
])("Winograd's algorithm is chosen and right for $weights", async ({ input, weights, stride, parts }) => {
  const args = [random(input), random(weights)];
  const fn = (x, w) => conv(x, w, { stride, padding: 1 });
  const each = (value) => input.slice(2).map(() => value);
  const plan = planConvolution(
    { input, weights, output: fn(...args).shape, stride: each(stride), dilation: each(1), before: each(1) },
    false,
  );
  expect(plan.axes.some(({ outputs }) => outputs > 1)).toBe(true);
  expect(plan.samples < input[0]).toBe(parts);
  await expectSameOnAllTargets(withGradients(fn), args);
});

test("a strided transposed convolution with fixed weights is a plain one over blocks", async () => {
  const axis = fc.record({ extra: between(3, 6), kernel: between(3, 5), before: between(0, 2), after: between(0, 2) });
  const property = fc.asyncProperty(axis, axis, between(1, 3), async (rows, columns, stride) => {
    const axes = [
      { ...rows, stride: 2, dilation: 1 },
      { ...columns, stride, dilation: 1 },
    ];
    const { args, fn } = build({ batch: 1, inputs: 8, outputs: 3, axes }, true);
    const fixed = (x) => fn(x, args[1].mul(2));
    expect(count(loweredNodes(fixed, [args[0]]), "conv")).toBe(1);
    await expectSameOnAllTargets(fixed, [args[0]]);
  });
  await fc.assert(property, seeded(20));
});

test("a wrong number of channels is named while tracing", () => {
  expect(() => conv(random([1, 2, 8, 8]), random([4, 3, 3, 3]))).toThrow(/take \[batch, 3,.*got \[1, 2, 8, 8\]/);
});
