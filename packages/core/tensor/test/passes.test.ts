import fc from "fast-check";
import { expect, test } from "vitest";
import * as T from "../src/index.js";
import {
  between,
  count,
  expectClose,
  expectSameOnAllTargets,
  loweredNodes,
  random,
  runOn,
  seeded,
  shapes,
  withGradients,
} from "./support.js";

/** Each takes a tensor, a number that picks among its forms, and a random source. */
const STEPS = [
  (x, _, draw) => x.transpose([...draw.permutation(x.rank)]),
  (x, _, draw) => x.transpose([...draw.permutation(x.rank)]),
  (x, axis) => (axis + 1 < x.rank ? x.reshape(x.shape.toSpliced(axis, 2, -1)) : x.reshape([1, ...x.shape])),
  (x, axis) => (x.shape[axis] % 2 === 0 ? x.reshape(x.shape.toSpliced(axis, 1, 2, -1)) : x),
  (x, axis) => x.add(random(x.shape.slice(axis))),
  (x, axis) => x.mul(random(x.shape.map((n, i) => (i === axis ? n : 1)))),
  (x) => T.gelu(x).mul(2).neg().mul(0.25).add(0).sub(T.silu(x).square()),
  (x, axis) => x.sub(x.mean([0, axis], { keepDims: true }).broadcastTo(x.shape).mul(0.5)),
  (x, axis) =>
    T.normalize(x, [axis, -1], 0.1)
      .mul(random(x.shape.slice(-1), 1))
      .add(random(x.shape.slice(-1), 2)),
  (x, axis) => T.concat([x, T.tanh(x)], axis).slice(axis, 1),
  (x, axis) => x.pad(axis, 1, 0),
  (x) => T.linear(x, random([3, x.shape.at(-1)]), random([3])),
  (x) => (x.rank > 1 ? x.matmul(T.moveAxis(T.sigmoid(x), -1, -2)).mul(0.2) : x),
];

test("random chains of ops and their gradients survive every pass", async () => {
  const chains = fc.array(fc.tuple(between(0, STEPS.length - 1), fc.nat()), { minLength: 3, maxLength: 7 });
  const property = fc.asyncProperty(shapes(2, 4), chains, async (shape, steps) => {
    const fn = (input) =>
      steps.reduce((x, [step, pick]) => STEPS[step](x, pick % x.rank, T.randomKey(pick).random()), input);
    await expectSameOnAllTargets(withGradients(fn), [random(shape, 5)]);
  });
  await fc.assert(property, seeded(120));
});

test("large sums, broadcasts and weight gradients survive the CPU's rewrites", async () => {
  const property = fc.asyncProperty(
    between(2, 5),
    between(32, 50),
    between(2, 40),
    fc.subarray([0, 1, 2, 3], { minLength: 1 }),
    async (batch, side, width, axes) => {
      const fn = (x, weight, bias) =>
        T.tanh(T.linear(x, weight, bias))
          .mul(bias)
          .mean(axes);
      await expectSameOnAllTargets(withGradients(fn), [
        random([batch, side, 64, 6]),
        random([width, 6]),
        random([width]),
      ]);
    },
  );
  await fc.assert(property, seeded(12));
});

test("chains of slices, transpositions and gathers of whole rows become one move", async () => {
  const moves = [
    (x, axis) => x.slice(axis, 1),
    (x, axis) => x.flip(0).slice(axis, 0, -1),
    (x, axis) => T.moveAxis(x, (axis + 1) % 3, axis),
    (x) => x.slice(-1, 16),
  ];
  const chains = fc.array(fc.tuple(between(0, moves.length - 1), between(0, 2)), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(chains, async (steps) => {
    const heads = (x) => x.slice(-1, 960).rearrange("b n (h d) -> b h n d", { h: 12 });
    const fn = (input) => steps.reduce((x, [move, axis]) => moves[move](x, axis), heads(input));
    const args = [random([9, 11, 1920])];
    const nodes = loweredNodes(fn, args);
    expect(count(nodes, "take") + count(nodes, "slice") + count(nodes, "transpose")).toBe(1);
    await expectSameOnAllTargets(fn, args);
  });
  await fc.assert(property, seeded(15));
});

test("small tensors stay flat from one linear layer to the next", async () => {
  const layer = (x, seed) => {
    const [gate, value] = T.linear(T.normalize(x, -1, 1e-5), random([16, 8], seed), random([16], seed)).split(2, -1);
    return x.add(T.linear(T.gelu(gate).mul(value), random([8, 8], seed)));
  };
  const [shallow, deep] = [2, 5].map((depth) => (x) => [...Array(depth).keys()].reduce(layer, x));
  const args = [random([3, 1, 8])];
  expect(count(loweredNodes(deep, args), "reshape")).toBe(count(loweredNodes(shallow, args), "reshape"));
  await expectSameOnAllTargets(withGradients(deep), args);
});

test("one query carries the scale itself, so that its keys are not packed", async () => {
  const args = [random([2, 1, 32]), random([2, 80, 32], 1), random([2, 80, 32], 2)];
  const products = loweredNodes(T.attention, args).filter(({ op }) => op.type === "FusedMatMul");
  expect(products.map(({ op }) => op.attributes.alpha.float)).toEqual([1]);
  await expectSameOnAllTargets(T.attention, args);
});

test("a constant factor joins a product, unless the unscaled product is needed too", async () => {
  const property = fc.asyncProperty(shapes(2, 3, 6), between(2, 6), async (shape, width) => {
    const args = [random(shape), random([width, shape.at(-1)])];
    const scaled = (x, weight) => T.linear(x, weight).mul(0.3);
    const both = (x, weight) => [scaled(x, weight), T.linear(x, weight)];
    expect(count(loweredNodes(scaled, args), "mul")).toBe(0);
    expect(count(loweredNodes(both, args), "matmul")).toBe(1);
    await expectSameOnAllTargets(withGradients(scaled), args);
    await expectSameOnAllTargets(both, args);
  });
  await fc.assert(property, seeded(10));
});

test("a network with norms and skips changes layout only at its ends", async () => {
  const fn = (x, w) => {
    const layer = (h) => T.relu(T.normalize(T.conv(h, w, { padding: 1 }), [0, 2, 3], 1e-5)).add(h);
    return layer(T.concat([layer(x).slice(1, 0, 4), layer(layer(x)).slice(1, 4)], 1));
  };
  const args = [random([2, 8, 6, 7]), random([8, 8, 3, 3])];
  const ofActivations = loweredNodes(fn, args).filter(
    ({ op, size }) => op.kind === "transpose" && size === args[0].size,
  );
  expect(ofActivations).toHaveLength(2);
  await expectSameOnAllTargets(fn, args);
});

test("what the forward pass and a gradient rule both need is computed once", () => {
  const nodes = loweredNodes(
    withGradients((x) => T.attention(T.normalize(x, -1, 1e-5), x, x)),
    [random([2, 5, 4])],
  );
  expect([count(nodes, "softmax"), count(nodes, "LayerNormalization")]).toEqual([1, 1]);
});

test("attention over a cache never builds the updated cache", async () => {
  const fn = (keys, values, x, position) =>
    T.attention(x, keys.overwrite(-2, position, x), values.overwrite(-2, position, x), { causal: true, position });
  const property = fc.asyncProperty(between(1, 3), between(0, 9), async (tokens, start) => {
    const args = [random([2, 12, 8], 1), random([2, 12, 8], 2), random([2, tokens, 8], 3), T.scalar(start, "int32")];
    expect(loweredNodes(fn, args).filter((x) => x.inputs.length > 0 && x.size >= args[0].size)).toEqual([]);
    await expectSameOnAllTargets(fn, args);
  });
  await fc.assert(property, seeded(8));
});

test("recomputation gives the same gradients in much less memory", async () => {
  const deep = withGradients((x, w) =>
    Array.from({ length: 24 }).reduce((h) => h.add(T.gelu(T.normalize(h, -1, 1e-5).matmul(w))), x),
  );
  const property = fc.asyncProperty(between(100, 300), between(4, 12), async (rows, width) => {
    const args = [random([rows, width]), random([width, width], 1, -0.2, 0.2)];
    const [kept, recomputed] = [false, true].map((recompute) => T.compile(deep, { recompute }).estimate(...args).bytes);
    expect(recomputed).toBeLessThan(0.55 * kept);
    await expectSameOnAllTargets(deep, args, { recompute: true });
  });
  await fc.assert(property, seeded(3));
});

test("int8 stays within its rounding of the float product", async () => {
  const property = fc.asyncProperty(
    between(1, 9),
    fc.constantFrom(96, 112, 192),
    between(90, 130),
    async (rows, inputs, outputs) => {
      const fn = (x) => T.linear(x, random([outputs, inputs]), random([outputs]));
      const args = [random([rows, inputs])];
      const nodes = loweredNodes(fn, args, { precision: "int8" });
      expect([count(nodes, "MatMulNBits"), count(nodes, "add")]).toEqual([1, 0]);
      expectClose((await runOn("cpu", fn, args, { precision: "int8" }))[0], (await runOn("plain", fn, args))[0], 0.01);
    },
  );
  await fc.assert(property, seeded(6));
});
