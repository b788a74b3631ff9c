import fc from "fast-check";
import { expect } from "vitest";
import { ancestors } from "../src/graph/tensor.js";
import { compile, gradients, randomKey, tensor } from "../src/index.js";
import { lower } from "../src/passes/pipeline.js";
import { createExecutor } from "../src/platform/node.js";
import { traceCall } from "../src/runtime/traced.js";

export const seeded = (runs) => ({ seed: 20, numRuns: runs });
export const between = (min, max) => fc.integer({ min, max });
export const shapes = (minLength, maxLength, longest = 4) => fc.array(between(1, longest), { minLength, maxLength });
export const sizeOf = (shape) => shape.reduce((a, b) => a * b, 1);

/** Uniform in (low, high). */
export function random(shape, seed = 0, low = -1, high = 1) {
  const values = randomKey(seed)
    .fold(shape.join())
    .random()
    .fill(new Float32Array(sizeOf(shape)));
  return tensor(
    values.map((u) => low + u * (high - low)),
    shape,
  );
}

/** Every index of a shape, in row-major order. */
export const indicesOf = (shape) =>
  shape.reduce((all, length) => all.flatMap((index) => Array.from({ length }, (_, i) => [...index, i])), [[]]);
export const offsetOf = (shape, index) => index.reduce((offset, i, axis) => offset * shape[axis] + i, 0);

/** Equal to `tolerance` of the largest expected magnitude. */
export function expectClose(actual, expected, tolerance = 2e-5) {
  expect(actual.length).toBe(expected.length);
  let [largest, worst] = [1e-2, 0];
  for (let i = 0; i < expected.length; i++) {
    largest = Math.max(largest, Math.abs(expected[i]));
    worst = Math.max(worst, Math.abs(actual[i] - expected[i]));
  }
  expect(worst / largest).toBeLessThanOrEqual(tolerance);
}

export async function runOn(target, fn, args, options = {}) {
  const compiled = compile((...inputs) => [fn(...inputs)].flat(), { ...options, executor: createExecutor(2, target) });
  const results = await compiled(...args);
  await compiled.dispose();
  return Promise.all(results.map((result) => result.data()));
}

/** `fn`, and the gradients of a fixed random weighting of its output. */
export const withGradients =
  (fn) =>
  (...inputs) => {
    const y = fn(...inputs);
    return [y, ...gradients(y, inputs, random(y.shape, 99))];
  };

/** The optimised targets give what the graph as traced gives. */
export async function expectSameOnAllTargets(fn, args, options = {}) {
  const expected = await runOn("plain", fn, args);
  for (const target of ["cpu", "standard"]) {
    const actual = await runOn(target, fn, args, options);
    for (const [i, values] of expected.entries()) expectClose(actual[i], values, 5e-5);
  }
}

/** Compares each input's gradient with a central difference along a random direction. */
export async function expectGradients(fn, args, step = 2e-3) {
  const compiled = compile(withGradients(fn));
  const [y, ...found] = await compiled(...args);
  const weights = await random(y.shape, 99).data();
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  for (const [i, x] of args.entries()) {
    const [values, direction, gradient] = await Promise.all([x, random(x.shape, 7), found[i]].map((t) => t.data()));
    const at = async (distance) => {
      const moved = tensor(
        values.map((value, j) => value + distance * direction[j]),
        x.shape,
      );
      return dot(await (await compiled(...args.with(i, moved)))[0].data(), weights);
    };
    const slope = ((await at(step)) - (await at(-step))) / (2 * step);
    expect(Math.abs(dot(gradient, direction) - slope)).toBeLessThan(5e-3 * (1 + Math.sqrt(dot(gradient, gradient))));
  }
  await compiled.dispose();
}

export const loweredNodes = (fn, args, options = {}) =>
  ancestors(lower([traceCall(fn, args).result].flat(), { target: "cpu", ...options }));
export const count = (nodes, name) => nodes.filter(({ op }) => [op.kind, op.type, op.name].includes(name)).length;
