import { gradients, tensor } from "@reverie/tensor";
import { expect, test } from "vitest";
import { sampleBilinear } from "../src/index.js";

const images = tensor([1, 2, 3, 4, 5, 6, 10, 20, 30, 40, 50, 60], [1, 2, 2, 3]);

test("reads at and between pixels, and fades to zero outside", async () => {
  const [x, y] = [tensor([2, 0.5, -0.5, 7], [1, 4]), tensor([1, 0.5, 0, 0], [1, 4])];
  expect([...(await sampleBilinear(images, x, y).data())]).toEqual([6, 3, 0.5, 0, 60, 30, 5, 0]);
});

test("its gradient in position is the picture's slope", async () => {
  const [x, y] = [tensor([0.25], [1, 1]), tensor([0.5], [1, 1])];
  const slopes = gradients(sampleBilinear(images, x, y).sum(), [x, y]);
  expect(await Promise.all(slopes.map((slope) => slope.item()))).toEqual([11, 33]);
});
