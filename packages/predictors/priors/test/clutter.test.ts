import { arange, compile, randomKey } from "@reverie/tensor";
import { expect, test } from "vitest";
import { clutter } from "../src/node/clutter.js";

test("clutter moves whole cells, through all their frames, into half of the windows", async () => {
  const [b, t, cells] = [200, 3, 16];
  const codes = arange(b * t * cells).reshape([b, t, 4, 4, 1]);
  const run = compile((x, most) => clutter(x, most, randomKey(1)));
  const found = await (await run(codes, 0.8)).ints();
  const moved = new Array(b).fill(0);
  for (let window = 0; window < b; window++) {
    for (let cell = 0; cell < cells; cell++) {
      const at = window * t * cells + cell;
      expect(found[at] % (t * cells)).toBeLessThan(cells);
      expect([found[at + cells], found[at + 2 * cells]]).toEqual([found[at] + cells, found[at] + 2 * cells]);
      moved[window] += Number(found[at] !== at);
    }
  }
  expect(moved.filter((count) => count === 0).length / b).toBeCloseTo(0.54, 0.7);
  expect(moved.reduce((sum, count) => sum + count) / (b * cells)).toBeCloseTo(0.8 / 4, 1);
  expect(await (await run(codes, 0)).ints()).toEqual(await codes.ints());
  await run.dispose();
});
