import { Conv2d, Linear } from "@reverie/nn";
import { compile, gradients, leakyRelu, normal, parametersOf, randomKey, type Tensor, tensor } from "@reverie/tensor";
import { expect, test } from "vitest";
import { discriminatorLoss, generatorLoss, gradientPenalty } from "../src/index.js";

const key = randomKey(4);

test("the Wasserstein and non-saturating losses follow their formulas", async () => {
  const [real, fake] = [tensor([3, 1]), tensor([-2, 1])];
  expect(await discriminatorLoss(real, fake, "wasserstein").item()).toBeCloseTo((-2 - 0.5) / 2);
  expect(await generatorLoss(fake, "wasserstein").item()).toBeCloseTo(0.5);
  const crossEntropy = (Math.log1p(Math.exp(2)) + Math.log1p(Math.exp(-1))) / 2;
  expect(await generatorLoss(fake, "vanilla").item()).toBeCloseTo(crossEntropy);
});

test("the penalty is taken at each sample's own point between real and fake", async () => {
  // The slope of ½‖x‖² is x, and these points are [3, 4] and [0, 2].
  const critic = (x: Tensor) => x.square().sum(1).mul(0.5);
  const [real, fake] = [tensor([6, 8, 0, 5], [2, 2]), tensor([0, 0, 0, 1], [2, 2])];
  const shares = key.supply({ "": tensor([0.5, 0.25]) });
  expect(await gradientPenalty(critic, real, fake, { key: shares }).item()).toBeCloseTo((16 + 1) / 2);
  expect(await gradientPenalty(critic, real, fake, { key: shares, target: 0 }).item()).toBeCloseTo((25 + 4) / 2);
});

test("a flat critic gives a finite gradient", async () => {
  const layer = new Linear(2, 1, { init: (values) => values }, key);
  const samples = tensor([1, 2], [1, 2]);
  const penalty = gradientPenalty((x) => layer.forward(x), samples, samples, { key });
  expect([...(await gradients(penalty, [layer.weight])[0].floats())].map(Math.abs)).toEqual([0, 0]);
});

test("the penalty's gradient agrees with finite differences, through convolutions and leaky ReLUs", async () => {
  const layers = {
    first: new Conv2d(
      2,
      3,
      {
        kernel: 5,
        stride: 2,
        padding: [
          [1, 2],
          [1, 2],
        ],
      },
      key.fold(1),
    ),
    second: new Conv2d(3, 4, { kernel: 3, padding: 1 }, key.fold(2)),
    dense: new Linear(16, 1, {}, key.fold(3)),
  };
  let sides: Tensor[] = [];
  const critic = (x: Tensor) => {
    const hidden = leakyRelu(layers.first.forward(x), 0.2);
    const map = leakyRelu(layers.second.forward(hidden), 0.2);
    sides = [hidden.sign().sum(), map.sign().sum()];
    return layers.dense.forward(map.reshape([-1, 16])).mul(8);
  };
  const [real, fake] = ["real", "fake"].map((name) => normal(key.fold(name), [3, 2, 4, 4]));
  const penalty = () => gradientPenalty(critic, real, fake, { key });
  const value = compile(() => [penalty(), ...sides], { weights: "changing" });
  const weights = [...parametersOf(layers)].filter(([name]) => name.endsWith("weight")).map(([, weight]) => weight);
  const slopes = await compile(() => gradients(penalty(), weights))();

  const step = 1e-3;
  for (const [i, weight] of weights.entries()) {
    const [start, exact] = [await weight.floats(), await slopes[i].floats()];
    const largest = Math.max(...exact.map(Math.abs));
    expect(largest).toBeGreaterThan(0.05);
    let compared = 0;
    for (const at of start.keys()) {
      const ends = [];
      for (const change of [step, -step]) {
        weight.load(start.map((x, j) => (j === at ? x + change : x)));
        ends.push(await Promise.all((await value()).map((x) => x.item())));
      }
      // Where a unit crosses its kink the slope jumps, and the penalty has no derivative.
      if (String(ends[0].slice(1)) !== String(ends[1].slice(1))) continue;
      expect(Math.abs((ends[0][0] - ends[1][0]) / (2 * step) - exact[at])).toBeLessThan(2e-3 * largest);
      compared++;
    }
    expect(compared).toBeGreaterThan(0.8 * start.length);
    weight.load(start);
  }
  await value.dispose();
});
