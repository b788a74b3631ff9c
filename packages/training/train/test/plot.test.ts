import fc from "fast-check";
import { expect, test } from "vitest";
import { drawPlot } from "../src/index.js";
import { Curves } from "../src/report/curves.js";

const plotOf = (values, log?) =>
  drawPlot({ title: "t", log, series: [{ name: "s", points: values.map((y, x) => [x, y]) }] });
const heights = (svg) => [.../points="([^"]*)"/.exec(svg)[1].matchAll(/,(\S+)/g)].map(([, y]) => Number(y));

test("any values stay inside the picture", () => {
  const property = fc.property(fc.array(fc.float()), fc.option(fc.boolean()), (values, log) => {
    const svg = plotOf(values, log ?? undefined);
    expect(svg).not.toMatch(/NaN|Infinity/);
    expect(heights(svg).filter((y) => !(y >= 40 && y <= 236))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([[[1, 2, 3]], [[0.01, 1, 100]]])("%j rise evenly, on a linear or a logarithmic axis", (values) => {
  const [low, middle, high] = heights(plotOf(values));
  expect(high).toBeLessThan(low);
  expect(middle).toBeCloseTo((low + high) / 2, 0);
});

test("a long curve is thinned to local means, and drawn with its validation and baselines", () => {
  const curves = new Curves();
  for (let step = 1; step <= 10_000; step++) curves.add(step, { rate: 1, loss: 2 * step });
  curves.add(10_000, { "val/loss": 5 });
  const [{ series }] = curves.plots(10_000, { loss: { guessing: 9 } });
  expect(series.map(({ name, points }) => [name, points.length])).toEqual([
    ["training", 313],
    ["validation", 1],
    ["guessing", 2],
  ]);
  expect(series[0].points[0]).toEqual([16.5, 33]);
});
