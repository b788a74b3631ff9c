import { Linear, training } from "@reverie/nn";
import { compile, full, gradients, parametersOf, randomKey, tensor, uniform } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import {
  balanceAdversarial,
  discriminatorLoss,
  generatorLoss,
  gradientDistance,
  openPerceptualLoss,
  PatchDiscriminator,
} from "../src/index.js";

const key = randomKey(3);
const close = async (x) => [...(await x.floats())].map((value) => expect.closeTo(value, 4));

test("the hinge, vanilla and generator losses", async () => {
  const [real, fake] = [tensor([2, 0], [2]), tensor([-3, 1], [2])];
  const softplus = (x) => Math.log1p(Math.exp(x));
  expect(await discriminatorLoss(real, fake).item()).toBeCloseTo((0 + 1 + 0 + 2) / 4);
  expect(await discriminatorLoss(real, fake, "vanilla").item()).toBeCloseTo(
    (softplus(-2) + softplus(0) + softplus(-3) + softplus(1)) / 4,
  );
  expect(await generatorLoss(fake).item()).toBe(1);
});

test("a balanced loss has the plain sum's value and gradients, and pulls the last layer by its share", async () => {
  const layers = [new Linear(3, 4, {}, key.fold(0)), new Linear(4, 2, {}, key.fold(1))];
  const found = await compile(() => {
    const output = layers[1].forward(layers[0].forward(uniform(key, [5, 3])));
    const [reconstruction, adversarial] = [output.square().mean(), output.exp().mean().mul(40)];
    const lastLayer = layers[1].weight;
    const { loss, weight } = balanceAdversarial({ reconstruction, adversarial, output, lastLayer, share: 0.3 });
    const pull = (term) => gradients(term, [lastLayer])[0].square().sum().sqrt();
    const [balanced, plain] = [loss, reconstruction.add(adversarial.mul(weight))].map((value) => [
      value,
      ...gradients(value, [...parametersOf(layers).values()]),
    ]);
    return { balanced, plain, share: pull(adversarial.mul(weight)).div(pull(reconstruction)) };
  })();
  expect(await found.share.item()).toBeCloseTo(0.3, 4);
  for (const [i, value] of found.balanced.entries())
    expect([...(await value.floats())]).toEqual(await close(found.plain[i]));
});

describe("the gradient loss", () => {
  test("is the default, and sums the error of slopes over three scales", async () => {
    expect(await openPerceptualLoss()).toBe(gradientDistance);
    const ramp = new Float32Array(3 * 64).map((_, i) => 0.01 * (i % 8));
    const distance = gradientDistance.distance(tensor(ramp, [1, 3, 8, 8]), full([1, 3, 8, 8], 0.5));
    expect(await distance.item()).toBeCloseTo(0.01 + 0.02 + 0.04, 6);
  });

  test.each([1, 2, 3, 5])("takes pictures of side %i", async (side) => {
    const distance = gradientDistance.distance(uniform(key, [2, 3, side, side]), full([2, 3, side, side], 0));
    expect([...(await distance.floats())].map(Math.sign)).toEqual(side > 1 ? [1, 1] : [0, 0]);
  });
});

describe("the patch discriminator", () => {
  test("gives 30×30 logits for 256×256, and refuses a picture with none", () => {
    const network = new PatchDiscriminator({}, key);
    expect(network.forward(full([1, 3, 256, 256], 0)).shape).toEqual([1, 1, 30, 30]);
    expect(network.forward(full([1, 3, 24, 24], 0)).shape).toEqual([1, 1, 1, 1]);
    expect(() => network.checkSize(64, 23)).toThrow("at least 24 pixels a side, not 64x23");
  });

  test("has an activation norm that standardizes its first batch only, and learns", async () => {
    const norm = new PatchDiscriminator({ width: 1, layers: 1, norm: "activation" }, key).main[3];
    const run = compile(
      (x) => {
        const y = norm.forward(x, training(key));
        return [y.mean(), y.square().mean(), gradients(y.mean(), [norm.loc])[0]];
      },
      { weights: "changing" },
    );
    const batch = (shift) =>
      tensor(
        [1, 3, 5, 10, 14, 18].map((x) => x + shift),
        [1, 2, 1, 3],
      );
    const [mean, power, slope] = await run(batch(0));
    expect([0, 2 / 3]).toEqual([...(await close(mean)), ...(await close(power))]);
    expect([1 / 4, 1 / 8]).toEqual(await close(slope));
    expect(await (await run(batch(4)))[0].item()).toBeCloseTo((4 / 2 + 4 / 4) / 2, 4);
  });
});
