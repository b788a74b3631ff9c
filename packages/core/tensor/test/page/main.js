import { startBrowserRuntime, webGpuExecutor } from "../../dist/browser.js";
import { runOpSuite } from "../../dist/executor.js";
import * as T from "../../dist/index.js";
import { defaultExecutor } from "../../dist/runtime/settings.js";

/** Fits a 3-D convolution by gradient descent, and counts the bytes that are read back from the GPU. */
async function train() {
  const weight = new T.Parameter([8, 8, 3, 3, 3]);
  const step = T.compile((key) => {
    const x = T.normal(key, [1, 8, 3, 3, 3]);
    const loss = T.conv(x, weight).sub(x.mean()).square().mean();
    weight.assign(weight.sub(T.gradients(loss, [weight])[0].mul(0.02)));
    return loss;
  });
  const losses = [await (await step(T.randomKey(0))).item()];
  let read = 0;
  const { mapAsync } = globalThis.GPUBuffer?.prototype ?? {};
  if (mapAsync) {
    GPUBuffer.prototype.mapAsync = function (...args) {
      read += this.size;
      return mapAsync.apply(this, args);
    };
  }
  for (let i = 0; i < 5; i++) losses.push(await (await step(T.randomKey(0))).item());
  const readInSteps = read;
  const weights = [...(await weight.data())];
  await step.dispose();
  return { losses, weights, readInSteps, readAfter: read - readInSteps };
}

globalThis.check = async (asked) => {
  const notes = [];
  const { device } = await startBrowserRuntime({ device: asked, onNote: (note) => notes.push(note) });
  const suite = await runOpSuite(device === "webgpu" ? webGpuExecutor({ strict: true }) : defaultExecutor());
  return { device, suite, trained: await train(), notes };
};
