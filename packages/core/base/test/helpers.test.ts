import { join } from "node:path";
import { expect, test } from "vitest";
import { groupBy, roundToEven, spreadEvenly } from "../src/index.js";
import { namesIn } from "../src/node/index.js";

test("halves round to the even neighbour on both sides of zero", () => {
  expect([-2.5, -1.5, 0.5, 1.5, 2.5, 2.6].map(roundToEven)).toEqual([-2, -2, 0, 2, 2, 3]);
});

test("groups keep the order of their keys and of their members", () => {
  expect([...groupBy([3, 4, 5, 6, 7], (n) => n % 2)].flat(2)).toEqual([1, 3, 5, 7, 0, 4, 6]);
});

test("an even spread takes the middle of each run, and everything when there is no limit", () => {
  const items = [...Array(9).keys()];
  expect([3, Infinity, 0].map((limit) => spreadEvenly(items, limit))).toEqual([[1, 4, 7], items, []]);
});

test("a missing folder and a file have no entries, and any other fault is named", async () => {
  const folder = import.meta.dirname;
  expect(await namesIn(folder)).toContain("helpers.test.ts");
  expect([await namesIn(join(folder, "missing")), await namesIn(import.meta.filename)]).toEqual([[], []]);
  await expect(namesIn(join(folder, "x".repeat(300)))).rejects.toThrow("the name is too long");
});
