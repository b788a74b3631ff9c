import { expect, test } from "vitest";
import { Baselines } from "../src/node/baselines.js";

test("the baselines recover the entropy of codes that repeat with a known chance", () => {
  const baselines = new Baselines(4);
  // Repeating 60% of the time and else drawing evenly gives the same code 7 times in 10, and each other once.
  for (let round = 0; round < 4000; round++) {
    for (const change of [0, 0, 0, 0, 0, 0, 0, 1, 2, 3]) baselines.observe((round + change) % 4, round % 4);
  }
  const bits = baselines.fit();
  expect(bits(1, 1).frequencies).toBeCloseTo(2, 3);
  expect(bits(1, 1).repeat).toBeCloseTo(-Math.log2(0.7), 3);
  expect(bits(1, 2).repeat).toBeCloseTo(-Math.log2(0.1), 3);
});
