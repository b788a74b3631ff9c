import { expect, test } from "vitest";
import {
  compile,
  compileInStages,
  gradients,
  normal,
  Parameter,
  randomKey,
  sumOverRanks,
  Variable,
} from "../src/index.js";

test("a graph that is cut at its sums gives the values, gradients and assignments of the whole one", async () => {
  const run = async (wrap, sum) => {
    const [weight, seen] = [new Parameter([3], { initial: 0.5 }), new Variable([3])];
    const step = wrap((x, key) => {
      const hidden = x.mul(weight).add(normal(key, x.shape));
      const mean = sum(hidden.mean(0));
      seen.assign(seen.add(mean));
      const loss = hidden
        .div(sum(hidden.sub(mean).square().mean(0)))
        .sin()
        .sum();
      return { loss, gradient: gradients(loss, [weight])[0] };
    });
    const results = [];
    for (const seed of [1, 2]) {
      const { loss, gradient } = await step(normal(randomKey(seed), [4, 3]), randomKey(10 + seed));
      results.push(await loss.item(), ...(await gradient.floats()), ...(await seen.floats()));
    }
    await step.dispose();
    return results;
  };
  // Three ranks that all hold the same values.
  const staged = await run((fn) => compileInStages(fn, (values) => values.map((value) => 3 * value)), sumOverRanks);
  expect(staged).toEqual((await run(compile, (x) => x.mul(3))).map((value) => expect.closeTo(value, 5)));
});
