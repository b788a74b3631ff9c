import { Parameter, type Tensor, tensor, uniform } from "@reverie/tensor";
import { expect, test } from "vitest";
import { createTrainStep } from "../src/index.js";

test("each round is an update of its own, with its own part of the batch and its own draws", async () => {
  const model = { weight: new Parameter([]) };
  const step = createTrainStep<{ slopes: Tensor[] }>({
    model,
    // Without memory, Adam moves by the rate against the slope's sign.
    settings: { rate: 1, betas: [0, 0] },
    objectives: [
      {
        rounds: ({ slopes }) => slopes.map((slope) => ({ slopes: [slope] })),
        loss({ slopes: [slope] }, { key }) {
          const draw = uniform(key, []);
          return { loss: model.weight.mul(slope).sum(), metrics: { slope: slope.sum(), draw, square: draw.square() } };
        },
      },
    ],
  });
  const { metrics } = await step([{ slopes: [tensor([-1]), tensor([-2]), tensor([9])] }]);
  await step.dispose();
  expect(await model.weight.item()).toBeCloseTo(1);
  expect(metrics.slope).toBeCloseTo(2);
  expect(metrics.square - metrics.draw ** 2).toBeGreaterThan(1e-4);
});
