import { expect, test } from "vitest";
import { PUBLISHED_SAMPLING, RiverConfig } from "../src/config.js";
import { samplingOf } from "../src/generation.js";
import { evaluationsOf, solve, timeGrid } from "../src/solvers.js";

test.each([
  ["euler", 1],
  ["midpoint", 2],
  ["rk4", 4],
] as const)("%s has order %i", async (solver, order) => {
  const error = async (intervals: number) => {
    const times = timeGrid({ steps: intervals + 1, warmStart: 0 });
    const [end] = await solve(async (y, t) => y.map((value) => (1 + t) * value), Float32Array.of(1), times, solver);
    return Math.abs(end - Math.exp(1.5));
  };
  expect(Math.abs(Math.log2((await error(6)) / (await error(12))) - order)).toBeLessThan(0.3);
});

test("steps count points, and a warm start keeps its share of them", () => {
  expect(evaluationsOf(PUBLISHED_SAMPLING)).toBe(396);
  expect(timeGrid({ steps: 100, warmStart: 0.9 })).toHaveLength(9);
  expect(() => timeGrid({ steps: 10, warmStart: 0.9 })).toThrow(/no interval .* raise steps to 21/);
});

test("a request overrides its recipe, and the default costs at most 20 evaluations", () => {
  const config = RiverConfig.parse({});
  expect(evaluationsOf(samplingOf(config, {}))).toBeLessThanOrEqual(20);
  expect(samplingOf(config, {}).pastHorizon).toBe(config.sequenceLength - 1);
  expect(samplingOf(config, { recipe: "published", steps: 7 })).toEqual({ ...PUBLISHED_SAMPLING, steps: 7 });
  expect(timeGrid(samplingOf(config, { warmStart: 0.95 }))).toHaveLength(2);
  expect(() => samplingOf(config, { solver: "heun" })).toThrow(/solver/);
});
