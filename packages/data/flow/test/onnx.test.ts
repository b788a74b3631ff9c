import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { concat, exportOnnx, full, type Tensor } from "@reverie/tensor";
import type { OnnxModel } from "@reverie/tensor/node";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { openFlowEstimator } from "../src/index.js";
import { FlowNetwork } from "../src/onnx.js";
import { field, medianError, paint, texture } from "./support.js";

const folder = scratchFolder();
const [HEIGHT, WIDTH, REACH] = [32, 48, 4];
const image = full([1, 3, HEIGHT, WIDTH], 0);

function save<Inputs extends object>(name: string, network: (inputs: Inputs) => object, example: Inputs) {
  for (const [file, bytes] of exportOnnx(name, network, example).files) writeFileSync(join(folder, file), bytes);
  return join(folder, `${name}.onnx`);
}

/** Finds one whole-pixel shift for the whole picture. It sees only values below 0, so it needs images in [-1, 1]. */
function matcher({ first, second }: { first: Tensor; second: Tensor }) {
  const window = (x: Tensor, left: number, top: number) =>
    x
      .minimum(0)
      .slice(2, top, top + HEIGHT - REACH)
      .slice(3, left, left + WIDTH - REACH);
  const costs = Array.from({ length: REACH * REACH }, (_, index) => {
    const moved = window(second, index % REACH, Math.floor(index / REACH));
    return moved
      .sub(window(first, 0, 0))
      .square()
      .mean()
      .reshape([1]);
  });
  const best = concat(costs, 0).argmin(0).cast("float32").reshape([1, 1, 1, 1]);
  const down = best.div(REACH).floor();
  const shift = concat([best.sub(down.mul(REACH)), down], 1);
  return { fine: shift.broadcastTo([1, 2, HEIGHT, WIDTH]), coarse: shift.neg().broadcastTo([1, 2, 4, 6]) };
}

test("a model's range is found, and its flow is scaled to the frames", async () => {
  const model = save("matcher", matcher, { first: image, second: image });
  const from = paint(2 * WIDTH, HEIGHT, texture);
  const to = paint(2 * WIDTH, HEIGHT, (x, y) => texture(x - 4, y - 1));
  const errorWith = async (options: Parameters<typeof openFlowEstimator>[0]) => {
    const estimator = await openFlowEstimator({ model, ...options });
    const flow = await estimator.estimate(from, to);
    await estimator.dispose();
    return medianError(
      flow,
      field(2 * WIDTH, HEIGHT, () => [4, 1]),
    );
  };
  const notes: string[] = [];
  expect(await errorWith({ onNote: (note) => notes.push(note) })).toBe(0);
  expect(notes).toEqual([expect.stringContaining("from -1 to 1, it misses a known motion by 0.00 px")]);
  expect(await errorWith({ range: [0, 255] })).toBeGreaterThan(4);
});

test("a model of any size is given multiples of 8, and at least 128", async () => {
  const inputs = ["a", "b"].map((name) => ({ name, shape: [undefined, 3, undefined, undefined] }));
  const shapes: unknown[] = [];
  const model: OnnxModel = {
    inputs,
    outputs: [{ name: "flow", shape: [] }],
    async run({ a }) {
      shapes.push(a.shape);
      return { flow: full([1, 2, ...a.shape.slice(2)], 8) };
    },
    async dispose() {},
  };
  const frame = paint(130, 64, texture);
  const flow = await new FlowNetwork("any.onnx", model).estimate(frame, frame, [0, 1]);
  expect(shapes).toEqual([[1, 3, 128, 136]]);
  expect(flow).toEqual(field(130, 64, () => [(8 * 130) / 136, 4]));
});

test("other models are refused by name", async () => {
  const single = save("single", ({ only }) => ({ out: only.neg() }), { only: image });
  await expect(openFlowEstimator({ model: single })).rejects.toThrow("single.onnx: it takes only [1, 3, 32, 48]");
  const blend = save("blend", ({ a, b }) => ({ out: a.add(b) }), { a: image, b: image });
  await expect(openFlowEstimator({ model: blend })).rejects.toThrow("blend.onnx: no output is a flow");
});
