import { Linear } from "@reverie/nn";
import { compile, configureRuntime, exportOnnx, randomKey, scalar, tensor } from "@reverie/tensor";
import { afterEach, describe, expect, test, vi } from "vitest";
import { deviceExecutor } from "../../../core/tensor/dist/onnx/device.js";
import { nativeDriver } from "../../../core/tensor/dist/platform/native/driver.js";
import { createTrainStep } from "../src/index.js";
import { LossScale } from "../src/optimizers/loss-scale.js";

/** CUDA's half-precision graphs, on the CPU provider. */
const inHalf = () =>
  deviceExecutor(nativeDriver({ memory: "Cpu", index: 0, append() {} }), {
    device: "cuda",
    target: "cuda",
    memory: Infinity,
    half: true,
  });

/** Steps of plain gradient descent on a loss whose gradients are about `size`. Gives how far each weight moved. */
async function descend(size, steps, microBatches = 1) {
  const model = new Linear(4, 3, {}, randomKey(0));
  const before = await model.weight.data();
  const loss = ({ x }) => ({ loss: model.forward(x).sum().mul(size) });
  const step = createTrainStep({
    model,
    objectives: [{ loss }],
    settings: { optimizer: "sgd", momentum: 0, rate: 1e-4 / size },
  });
  const batch = { x: tensor([1, 2, 3, 4], [1, 4]) };
  const skipped = [];
  for (let i = 0; i < steps; i++) skipped.push((await step(Array(microBatches).fill(batch))).skipped);
  await step.dispose();
  return { skipped, moved: [...(await model.weight.data()).slice(0, 4)].map((value, i) => (before[i] - value) / 1e-4) };
}

const near = (values) => values.map((value) => expect.closeTo(value, 1));

describe.skipIf(process.platform !== "linux")("in half precision", () => {
  afterEach(() => configureRuntime({ executor: null }));

  test.each([1, 2])(
    "gradients and updates too small for it still move the weights (micro-batches: %i)",
    async (count) => {
      configureRuntime({ executor: inHalf() });
      expect(await descend(1e-8, 1, count)).toEqual({ skipped: [false], moved: near([1, 2, 3, 4]) });
    },
  );

  test("without the loss scale they would vanish", async () => {
    configureRuntime({ executor: { ...inHalf(), half: false } });
    expect((await descend(1e-8, 1)).moved).toEqual([0, 0, 0, 0]);
  });

  test.each(["adamw", "muon"])("%s sends no variable to the device or back after the first step", async (optimizer) => {
    const executor = inHalf();
    configureRuntime({ executor });
    const [model, write] = [new Linear(4, 3, {}, randomKey(0)), vi.spyOn(executor.store, "write")];
    const loss = ({ x }) => ({ loss: model.forward(x).square().mean() });
    const step = createTrainStep({
      model,
      objectives: [{ loss }],
      settings: { optimizer, averaging: 0.9, rate: 0.01 },
    });
    const batch = { x: tensor([0.1, 0.2, 0.3, 0.4], [1, 4]) };
    const first = await step([batch]);
    write.mockClear();
    for (let i = 0; i < 3; i++) expect((await step([batch])).metrics.loss).toBeLessThan(first.metrics.loss);
    expect(write).not.toHaveBeenCalled();
    expect(() => exportOnnx("layer", ({ x }) => ({ y: model.forward(x) }), batch)).toThrow(/values are on a device/);
    await step.dispose();
    expect(exportOnnx("layer", ({ x }) => ({ y: model.forward(x) }), batch).files.size).toBe(1);
  });

  test("an overflow skips steps until the scale fits", async () => {
    configureRuntime({ executor: inHalf() });
    expect(await descend(100, 4)).toEqual({ skipped: [true, true, false, false], moved: near([2, 4, 6, 8]) });
  });
});

test("the scale doubles after 500 good steps in a row", async () => {
  const scaler = new LossScale();
  const adapt = compile((finite) => scaler.adapt(finite));
  const first = await scaler.scale.item();
  for (let i = 0; i < 499; i++) await adapt(scalar(1, "bool"));
  expect(await scaler.scale.item()).toBe(first);
  await adapt(scalar(1, "bool"));
  expect([await scaler.scale.item(), await scaler.goodSteps.item()]).toEqual([2 * first, 0]);
});
