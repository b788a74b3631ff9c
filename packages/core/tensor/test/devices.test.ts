import { InputError } from "@reverie/base";
import { afterEach, describe, expect, test } from "vitest";
import { noWebGpu } from "../../../../test/support/webgpu.js";
import { judgeOpSuite, runOpSuite } from "../src/executor.js";
import * as T from "../src/index.js";
import { openDevice, useDevice, verifyExecutor } from "../src/node.js";
import { deviceExecutor } from "../src/onnx/device.js";
import { toHalf } from "../src/onnx/half.js";
import { defaultGpu } from "../src/platform/cuda.js";
import { nativeDriver } from "../src/platform/native/driver.js";
import { createExecutor } from "../src/platform/node.js";
import { describeState } from "./state.js";
import { expectClose, random } from "./support.js";

const notLinux = process.platform !== "linux";
const hasCuda = await openDevice("cuda").then(Boolean, () => false);
const failures = async (executor) => (await verifyExecutor(executor)).filter(({ ok }) => !ok);

/** What CUDA gets, its graphs and its calls of the C API, on the CPU provider. */
const likeCuda = (half = false) =>
  deviceExecutor(nativeDriver({ memory: "Cpu", index: 0, append() {} }), {
    device: "cuda",
    target: "cuda",
    memory: Infinity,
    half,
  });

/** The same calls on a provider whose memory the host cannot read. */
function nativeWebGpu() {
  const append = (api, options) =>
    api.call("SessionOptionsAppendExecutionProvider", options, "WebGPU", ["preferredLayout"], ["NCHW"], 1);
  return deviceExecutor(nativeDriver({ memory: "WebGPU_Buf", index: 0, append }), {
    device: "webgpu",
    target: "webgpu",
    memory: Infinity,
  });
}

describe("the op suite", () => {
  test("passes on the CPU", async () => expect(await failures(createExecutor(1))).toEqual([]));

  test.skipIf(notLinux).each([false, true])("passes as lowered for CUDA (half: %s)", async (half) => {
    expect(await failures(likeCuda(half))).toEqual([]);
  });

  test.skipIf(noWebGpu)("passes on WebGPU, with no operator left to the CPU", async () => {
    expect(await failures(await openDevice("webgpu", { strict: true }))).toEqual([]);
  });

  test("fails on a wrong float, a wrong integer, a NaN and an error", async () => {
    const right = await runOpSuite(createExecutor(1, "plain"));
    const changed = (name, change) =>
      right[name].with(0, { ...right[name][0], values: right[name][0].values.map(change) });
    const wrong = {
      ...right,
      linear: changed("linear", (x) => x * 1.001),
      "integer arithmetic": changed("integer arithmetic", (x, i) => (i === 5 ? x + 1 : x)),
      cumsum: changed("cumsum", (x, i) => (i === 1 ? Number.NaN : x)),
      topK: "no kernel",
    };
    const failed = judgeOpSuite(wrong, right).filter(({ ok }) => !ok);
    expect(failed.map(({ name }) => name).sort()).toEqual(["cumsum", "integer arithmetic", "linear", "topK"]);
  });
});

describe.skipIf(notLinux)("through the C API", () => describeState(T, likeCuda));
describe.skipIf(notLinux || noWebGpu)("through the C API, on WebGPU", () => describeState(T, nativeWebGpu));
describe.skipIf(noWebGpu)("on WebGPU", () => describeState(T, () => openDevice("webgpu", { strict: true })));

describe("half precision", () => {
  test("rounds to the nearest, ties to even", () => {
    const values = [
      0,
      -2,
      1 + 2 ** -11,
      1 + 3 * 2 ** -11,
      2 - 2 ** -12,
      65504,
      65520,
      -Infinity,
      2 ** -24,
      2 ** -25,
      2 ** -14,
      Number.NaN,
    ];
    expect([...toHalf(Float32Array.from(values))]).toEqual([
      0, 0xc000, 0x3c00, 0x3c02, 0x4000, 0x7bff, 0x7c00, 0xfc00, 1, 0, 0x400, 0x7e00,
    ]);
  });

  test.skipIf(notLinux)("has its range, in a layer's inputs and in its results", async () => {
    const layer = T.compile((x, weight) => T.linear(x, weight), { executor: likeCuda(true) });
    const y = await layer(T.tensor([1e-8, 3, 300], [3, 1]), T.tensor([300], [1, 1]));
    expect([...(await y.data())]).toEqual([0, 900, Infinity]);
  });

  test.skipIf(notLinux)("applies to layers, with fixed weights too, and not to other products", async () => {
    const weight = random([40, 32], 1);
    const fn = (x) => [T.linear(x, weight), x.matmul(weight, { transposeB: true })];
    const [layer, product] = await T.compile(fn, { executor: likeCuda(true) })(random([3, 32]));
    const exact = await fn(random([3, 32]))[1].data();
    expectClose(await product.data(), exact, 1e-6);
    expectClose(await layer.data(), exact, 3e-3);
    expect((await layer.data()).filter((value, i) => Math.abs(value - exact[i]) > 1e-5).length).toBeGreaterThan(60);
  });
});

describe("choosing a device", () => {
  afterEach(() => T.configureRuntime({ executor: null }));

  test("configureRuntime returns to the CPU, and sends those who ask for a GPU to useDevice", () => {
    T.configureRuntime({ executor: { device: "other" } });
    expect(T.runtimeSettings().device).toBe("other");
    expect(() => T.configureRuntime({ device: "cuda" })).toThrow(/useDevice/);
    T.configureRuntime({ device: "cpu" });
    expect(T.runtimeSettings().device).toBe("cpu");
  });

  test.skipIf(hasCuda)("auto says once why it takes the CPU", async () => {
    const notes = [];
    await useDevice("auto", { half: true, onNote: (note) => notes.push(note) });
    expect(notes).toEqual([]);
    expect(await T.scalar(3).square().item()).toBe(9);
    expect(T.runtimeSettings()).toEqual({ device: "cpu", threads: 1 });
    expect(notes).toEqual([expect.stringMatching(/^running on the CPU in float32: [^\n]*; [^\n]*$/)]);
  });

  test.each([
    ["cuda:999", {}, /^device cuda:999: .*; /],
    ["cuda:one", {}, /there is no "cuda:one"/],
    ["webgl", {}, /there is no "webgl"/],
    ["cpu", { half: true }, /half precision needs a GPU/],
  ])("%s %j is refused", async (name, options, message) => {
    await expect(useDevice(name, options)).rejects.toThrow(InputError);
    await expect(useDevice(name, options)).rejects.toThrow(message);
  });

  test("each rank takes its own GPU", () => {
    expect(defaultGpu()).toBe(0);
    expect(defaultGpu(3, {})).toBe(3);
    expect(defaultGpu(3, { CUDA_VISIBLE_DEVICES: "5" })).toBe(0);
  });
});
