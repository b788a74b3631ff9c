import { expect, test } from "vitest";
import { frechetDistance } from "../src/index.js";
import { noise } from "./support.js";

const rows = (name, count, width) => Array.from({ length: count }, (_, i) => noise(`${i}${name}${i}`, width));

test.each([
  [30, 4],
  [5, 40],
])("of %i samples of %i features and their scaled, shifted copy, it has a closed form", (count, width) => {
  const a = rows("a", count, width);
  const mean = a[0].map((_, j) => a.reduce((sum, row) => sum + row[j], 0) / count);
  const trace = a.flatMap((row) => [...row.map((x, j) => (x - mean[j]) ** 2)]).reduce((x, y) => x + y) / (count - 1);
  const b = a.map((row) => row.map((x, j) => 3 * (x - mean[j]) + mean[j] + 0.5));
  expect(frechetDistance(a, b)).toBeCloseTo(width * 0.5 ** 2 + (3 - 1) ** 2 * trace, 8);
  expect(frechetDistance(a, a)).toBeCloseTo(0, 8);
});

test("it is symmetric between sets of unequal size", () => {
  const [a, b] = [rows("a", 4, 6), rows("b", 20, 6)];
  expect(frechetDistance(a, b)).toBeCloseTo(frechetDistance(b, a), 8);
});

test("features that never vary leave the distance of the means", () => {
  expect(frechetDistance(new Array(5).fill([1, 2]), new Array(5).fill([4, 6]))).toBeCloseTo(25, 8);
});

test("one sample, ragged rows and NaN are refused", () => {
  const a = rows("a", 3, 2);
  expect(() => frechetDistance(a, a.slice(2))).toThrow("two or more samples");
  expect(() => frechetDistance(a, rows("b", 3, 5))).toThrow("2 finite features");
  expect(() => frechetDistance(a, [...a, [0, Number.NaN]])).toThrow("2 finite features");
});
