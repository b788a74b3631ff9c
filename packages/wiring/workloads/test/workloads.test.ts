import { expect, test } from "vitest";
import { measureWorkload } from "../src/index.js";
import { createStep } from "../src/steps.js";

const blockFlops = (width, keys) => 2 * (12 * width * width + 2 * keys * width);

function autoencoderFlops(rank, width, pixels) {
  const [half, quarter] = [pixels / 2 ** rank, pixels / 4 ** rank];
  const resampling = 4 ** rank * (width / 2) * (3 * half + width * quarter);
  return 2 * (2 * resampling + 4 * quarter * width * width * (3 ** rank + 1));
}

test.each([
  // Causal attention in four runs meets 160 of the 256 keys on average.
  ["gpt-train", 3 * 4 * 8 * 256 * blockFlops(256, 160)],
  ["conv2d-train", 3 * autoencoderFlops(2, 128, 16 * 64 * 64)],
  ["conv3d-train", 3 * autoencoderFlops(3, 64, 2 * 16 * 64 * 64)],
  ["gpt-decode", 8 * blockFlops(576, 512)],
  ["conv2d-infer", autoencoderFlops(2, 128, 64 * 64)],
  ["conv3d-infer", autoencoderFlops(3, 64, 16 * 64 * 64)],
])("%s has the size that defines it", async (workload, flops) => {
  expect((await createStep(workload, {})).flops).toBe(flops);
});

test("a training workload really trains", async () => {
  const { run } = await createStep("conv3d-train", {});
  const [first, second] = [await run(), await run()];
  expect(second.metrics.loss).toBeLessThan(first.metrics.loss);
});

test("int8 is refused where it would change nothing", async () => {
  await expect(measureWorkload("conv2d-train", { precision: "int8" })).rejects.toThrow(/use it with gpt-decode/);
});
