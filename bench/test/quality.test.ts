import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { MEASUREMENTS } from "../src/quality/figures.js";
import { grade } from "../src/quality/grade.js";

const result = {
  rows: [
    { group: "some", error: 1, still: 10 },
    { group: "all", error: 6, still: 10 },
  ],
};
const figure = (group, target) => ({
  name: "error",
  at: ["rows", { group }, "error"],
  baseline: ["rows", { group }, "still"],
  target,
});

test.each([
  ["some", { most: 0.5, shareOfBaseline: true }, "≤ 5", "met"],
  ["all", { most: 0.5, shareOfBaseline: true }, "≤ 5", "SHORT"],
  ["all", { least: 6, most: 7 }, "≥ 6, ≤ 7", "met"],
  ["some", { least: 6 }, "≥ 6", "SHORT"],
])("the row %s against %o", (group, bounds, target, verdict) => {
  expect(grade(result, figure(group, bounds))).toMatchObject({ baseline: 10, target, verdict });
});

test("a figure that the result lacks is an error, not a verdict", () => {
  expect(() => grade(result, figure("none", { least: 0 }))).toThrow(/no number at/);
});

test("every bundled model is measured", () => {
  const entries = readdirSync(new URL("../../checkpoints", import.meta.url), { withFileTypes: true });
  const bundled = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  expect(new Set(MEASUREMENTS.map(({ model }) => model))).toEqual(new Set(bundled));
});
