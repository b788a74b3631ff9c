import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as T from "../src/index.js";
import {
  between,
  expectClose,
  expectGradients,
  expectSameOnAllTargets,
  indicesOf,
  offsetOf,
  random,
  runOn,
  seeded,
  shapes,
  withGradients,
} from "./support.js";

const logistic = (x) => 1 / (1 + Math.exp(-x));
/** Simpson's rule over the normal density. */
const normalCdf = (x) =>
  0.5 +
  Array.from(
    { length: 201 },
    (_, i) => (i % 200 === 0 ? 1 : 2 + 2 * (i % 2)) * Math.exp(-(((x * i) / 200) ** 2) / 2),
  ).reduce((a, b) => a + b) *
    (x / 600 / Math.sqrt(2 * Math.PI));

async function check(fn, args, expected, { differentiable = true } = {}) {
  for (const target of ["plain", "cpu"]) expectClose((await runOn(target, fn, args))[0], expected);
  if (differentiable) await expectGradients(fn, args);
}

describe("elementwise", () => {
  // Away from 0, where several of these have a kink.
  const x = T.tensor([-1.7, -0.8, -0.3, 0.2, 0.9, 1.6], [2, 3]);
  test.each([
    ["neg", (t) => t.neg(), (v) => -v],
    ["abs", (t) => t.abs(), Math.abs],
    ["sign", (t) => t.sign(), Math.sign],
    ["floor", (t) => t.floor(), Math.floor],
    ["round", (t) => t.round(), Math.round],
    ["exp", (t) => t.exp(), Math.exp],
    ["log", (t) => t.abs().log(), (v) => Math.log(Math.abs(v))],
    ["sqrt", (t) => t.abs().sqrt(), (v) => Math.sqrt(Math.abs(v))],
    ["reciprocal", (t) => t.reciprocal(), (v) => 1 / v],
    ["pow", (t) => t.abs().pow(1.5).add(t.pow(3)), (v) => Math.abs(v) ** 1.5 + v ** 3],
    ["sin", (t) => t.sin(), Math.sin],
    ["cos", (t) => t.cos(), Math.cos],
    ["clamp", (t) => t.clamp(-1, 0.5), (v) => Math.min(0.5, Math.max(-1, v))],
    [
      "where",
      (t) => T.where(t.gt(0).and(t.le(1)).or(t.ge(-1).not()), t, 2),
      (v) => ((v > 0 && v <= 1) || v < -1 ? v : 2),
    ],
    ["tanh", T.tanh, Math.tanh],
    ["sigmoid", T.sigmoid, logistic],
    ["softplus", T.softplus, (v) => Math.log1p(Math.exp(v))],
    ["relu", T.relu, (v) => Math.max(0, v)],
    ["leakyRelu", (t) => T.leakyRelu(t, 0.2), (v) => Math.max(0.2 * v, v)],
    ["gelu", T.gelu, (v) => v * normalCdf(v)],
    ["silu", (t) => T.silu(t, 1.702), (v) => v * logistic(1.702 * v)],
  ])("%s: values, and gradients of first and second order", async (_, fn, reference) => {
    await check(fn, [x], Array.from(await x.data(), reference));
    await expectGradients((t) => T.gradients(fn(t).square().sum(), [t])[0].mul(0.1), [x], 5e-4);
  });

  test.each([
    ["add", (a, b) => a + b],
    ["sub", (a, b) => a - b],
    ["mul", (a, b) => a * b],
    ["div", (a, b) => a / b],
  ])("%s broadcasts", async (name, reference) => {
    const property = fc.asyncProperty(shapes(0, 4), fc.nat(), async (shape, bits) => {
      const thinned = (shift) => shape.map((n, axis) => ((bits >> (2 * axis)) % 3 === shift ? 1 : n));
      const [a, b] = [random(thinned(0), 1), random(thinned(1), 2, 1, 2)];
      const [as, bs] = [await a.data(), await b.data()];
      const at = (t, index) =>
        offsetOf(
          t.shape,
          index.map((i, axis) => i % t.shape[axis]),
        );
      await check(
        (p, q) => p[name](q),
        [a, b],
        indicesOf(shape).map((index) => reference(as[at(a, index)], bs[at(b, index)])),
      );
    });
    await fc.assert(property, seeded(8));
  });

  test("integers divide, wrap and compare", async () => {
    const n = T.arange(5);
    expect([...(await T.stack([n.div(2), n.sub(2).mod(3), n.eq(3).cast("int32")]).data())]).toEqual([
      0, 0, 1, 1, 2, 1, 2, 0, 1, 2, 0, 0, 0, 1, 0,
    ]);
    expect([...(await T.tensor([1, Number.NaN, -Infinity]).isFinite().data())]).toEqual([1, 0, 0]);
  });
});

describe("along an axis", () => {
  const sum = (line) => line.reduce((a, b) => a + b, 0);
  const deviation = (line) => Math.sqrt(sum(line.map((v) => (v - sum(line) / line.length) ** 2)) / line.length + 0.01);
  const keep = { keepDims: true };
  const picks = T.tensor(Int32Array.of(1, 0, 1));
  const one = T.scalar(1, "int32");
  test.each([
    ["sum", (x, axis) => x.sum(axis, keep), (line) => [sum(line)]],
    ["mean", (x, axis) => x.mean(axis, keep), (line) => [sum(line) / line.length]],
    ["max", (x, axis) => x.max(axis, keep), (line) => [Math.max(...line)]],
    ["min", (x, axis) => x.min(axis, keep), (line) => [Math.min(...line)]],
    [
      "takeAlong",
      (x, axis) => x.takeAlong(x.argmax(axis).reshape(x.shape.with(axis, 1)), axis),
      (line) => [Math.max(...line)],
    ],
    [
      "topK",
      (x, axis) => T.moveAxis(T.topK(T.moveAxis(x, axis, -1), 2).values, -1, axis),
      (line) => line.toSorted((a, b) => b - a).slice(0, 2),
    ],
    ["cumsum", (x, axis) => x.cumsum(axis), (line) => line.map((_, i) => sum(line.slice(0, i + 1)))],
    ["softmax", T.softmax, (line) => line.map((v) => Math.exp(v) / sum(line.map(Math.exp)))],
    ["logSoftmax", T.logSoftmax, (line) => line.map((v) => v - Math.log(sum(line.map(Math.exp))))],
    [
      "normalize",
      (x, axis) => T.normalize(x, axis, 0.01),
      (line) => line.map((v) => (v - sum(line) / line.length) / deviation(line)),
    ],
    ["inverseDeviation", (x, axis) => T.inverseDeviation(x, axis, 0.01), (line) => [1 / deviation(line)]],
    ["flip", (x, axis) => x.flip(axis), (line) => line.toReversed()],
    ["slice and pad", (x, axis) => x.slice(axis, 1).pad(axis, 2, 1), (line) => [0, 0, ...line.slice(1), 0]],
    [
      "concat",
      (x, axis) => T.concat([x.slice(axis, -1), x, x.slice(axis, 0, 1), x.slice(axis, 0, 2)], axis),
      (line) => [line.at(-1), ...line, line[0], line[0], line[1]],
    ],
    ["take", (x, axis) => x.take(picks, axis), ([a, b]) => [b, a, b]],
    ["scatterAdd", (x, axis) => T.scatterAdd(x.take(picks, axis), picks, 3, axis), ([a, b]) => [a, 2 * b, 0]],
    [
      "overwrite",
      (x, axis) => x.pad(axis, 0, 1).overwrite(axis, one, x.slice(axis, 0, 2)),
      (line) => [...line, 0].toSpliced(1, 2, line[0], line[1]),
    ],
  ])("%s", async (_, fn, reference) => {
    const property = fc.asyncProperty(shapes(1, 3), fc.nat(), between(2, 4), async (around, place, length) => {
      const axis = place % around.length;
      // Distinct values well apart, so that no finite step changes their order.
      const size = around.with(axis, length).reduce((a, b) => a * b);
      const values = Float32Array.from(T.randomKey(place).random().permutation(size), (rank) => (3 * rank) / size - 1);
      const x = T.tensor(values, around.with(axis, length));
      const line = (index) => Array.from({ length }, (_, i) => values[offsetOf(x.shape, index.with(axis, i))]);
      await check(
        (t) => fn(t, axis),
        [x],
        indicesOf(fn(x, axis).shape).map((index) => reference(line(index))[index[axis]]),
      );
    });
    await fc.assert(property, seeded(5));
  });
});

test("matmul, batched and transposed", async () => {
  const batches = fc.constantFrom([], [1], [2], [3, 2], [3, 1]);
  const property = fc.asyncProperty(
    shapes(3, 3),
    batches,
    batches,
    fc.boolean(),
    fc.boolean(),
    async ([m, k, n], left, right, transposeA, transposeB) => {
      const a = random([...left, ...(transposeA ? [k, m] : [m, k])], 1);
      const b = random([...right, ...(transposeB ? [n, k] : [k, n])], 2);
      const fn = (p, q) => p.matmul(q, { transposeA, transposeB });
      const [as, bs] = [await a.data(), await b.data()];
      const at = (t, index) =>
        offsetOf(
          t.shape,
          index.slice(-t.rank).map((i, axis) => i % t.shape[axis]),
        );
      const expected = indicesOf(fn(a, b).shape).map((index) => {
        const [batch, [i, j]] = [index.slice(0, -2), index.slice(-2)];
        const term = (l) =>
          as[at(a, [...batch, ...(transposeA ? [l, i] : [i, l])])] *
          bs[at(b, [...batch, ...(transposeB ? [j, l] : [l, j])])];
        return Array.from({ length: k }, (_, l) => term(l)).reduce((p, q) => p + q);
      });
      await check(fn, [a, b], expected);
    },
  );
  await fc.assert(property, seeded(20));
});

describe("attention", () => {
  const allowed = [0, 1, 2, 3].map((row) => [0, 1, 2, 3].map((key) => key === row || key === 0 || key === row + 1));
  const blocks = { size: 3, allowed };
  const inLayout = (query, key) => allowed[Math.floor(query / 3)][Math.floor(key / 3)];
  test.each([
    ["across", 3, 5, {}, () => true],
    ["causal", 6, 6, { causal: true }, (query, key) => key <= query],
    ["causal in runs", 150, 150, { causal: true }, (query, key) => key <= query],
    ["from a position", 2, 7, { causal: true, position: T.scalar(3, "int32") }, (query, key) => key <= query + 3],
    ["masked", 4, 4, { mask: T.tensor(Uint8Array.of(1, 0, 1, 1)) }, (_, key) => key !== 1],
    ["sparse", 12, 12, { blocks }, inLayout],
    ["sparse and causal", 12, 12, { blocks, causal: true }, (query, key) => key <= query && inLayout(query, key)],
    [
      "sparse from a position",
      2,
      12,
      { blocks, causal: true, position: T.scalar(8, "int32") },
      (query, key) => key <= query + 8 && inLayout(query + 8, key),
    ],
  ])("%s", async (_, queries, keys, options, sees) => {
    const args = [random([2, queries, 4], 1), random([2, keys, 4], 2), random([2, keys, 3], 3)];
    const [q, k, v] = await Promise.all(args.map((x) => x.data()));
    const expected = indicesOf([2, queries, 3]).map(([b, i, e]) => {
      const score = (j) =>
        [0, 1, 2, 3].reduce((sum, d) => sum + q[(b * queries + i) * 4 + d] * k[(b * keys + j) * 4 + d], 0) / 2;
      const weights = Array.from({ length: keys }, (_, j) => (sees(i, j) ? Math.exp(score(j)) : 0));
      return weights.reduce((sum, w, j) => sum + w * v[(b * keys + j) * 3 + e], 0) / weights.reduce((p, w) => p + w);
    });
    await check((...inputs) => T.attention(...inputs, options), args, expected);
  });

  test("with dropout, to second order", async () => {
    const fn = (...inputs) => T.attention(...inputs, { causal: true, dropout: { rate: 0.3, key: T.randomKey(1) } });
    const args = [1, 2, 3].map((seed) => random([2, 5, 4], seed));
    await expectGradients(fn, args);
    await expectGradients(
      (...inputs) =>
        T.gradients(
          fn(...inputs)
            .square()
            .sum(),
          inputs,
        )[0],
      args,
    );
    await expectSameOnAllTargets(withGradients(fn), args);
  });
});

test("rearrange splits, moves and merges axes", async () => {
  const x = T.arange(12).reshape([2, 6]);
  expect([...(await x.rearrange("b (h d) -> h (b d)", { h: 3 }).data())]).toEqual([
    0, 1, 6, 7, 2, 3, 8, 9, 4, 5, 10, 11,
  ]);
  expect(T.full([2, 3, 4], 0).rearrange("b ... -> 1 (...) b").shape).toEqual([1, 12, 2]);
});

test.each([
  [() => random([2, 3]).add(random([4])), /add: shapes \[2, 3\] and \[4\] do not broadcast/],
  [() => random([2]).add(T.arange(2)), /expected float32 but got int32; use cast/],
  [() => random([2, 3]).matmul(random([2, 3])), /cannot multiply \[2, 3\] by \[2, 3\]/],
  [() => random([2, 3]).reshape([4, -1]), /\[2, 3\] does not fit \[4, -1\]/],
  [() => random([2, 3]).sum(2), /has no axis 2/],
  [() => random([2, 3]).slice(1, 1, 5), /outside axis 1/],
  [() => random([2, 3]).rearrange("a (b c) -> a b c", { b: 2 }), /axis 1 does not split/],
  [() => T.concat([random([2, 3]), random([2, 4])]), /differ only in axis 0/],
])("a misuse fails at its own line: %#", (misuse, message) => {
  expect(misuse).toThrow(message);
});
