import { InputError, messageOf, suggest, type TaskOptions } from "@reverie/base";
import { memoryLimit } from "@reverie/base/node";
import { deviceExecutor } from "../onnx/device.js";
import { type DriverOptions, webGpuDriver } from "../onnx/webgpu.js";
import { tensor } from "../ops/create.js";
import { linear } from "../ops/matmul.js";
import type { Executor } from "../runtime/executor.js";
import { configureRuntime, runtimeSettings } from "../runtime/settings.js";
import { judgeOpSuite, runOpSuite, TOLERANCE, type Verdict } from "../verify/suite.js";
import { cudaExecutor } from "./cuda.js";
import { createExecutor, loadRuntime } from "./node.js";

export interface DeviceOptions extends DriverOptions {
  /** Linear layers, attention and convolutions compute in float16. Weights, norms and losses stay float32. */
  readonly half?: boolean;
}

const NAMES = ["auto", "cpu", "cuda", "webgpu"];

async function webGpuExecutor({ half, strict }: DeviceOptions): Promise<Executor> {
  const executor = deviceExecutor(webGpuDriver(loadRuntime, { strict }), {
    device: "webgpu",
    target: "webgpu",
    memory: memoryLimit(),
    half,
  });
  try {
    await (await executor.store.write(Float32Array.of(0), [1])).release();
  } catch (error) {
    const cause = /adapter/i.test(messageOf(error)) ? "no WebGPU adapter was found" : messageOf(error).trim();
    throw new Error(`${cause}; install the GPU's driver (on Linux, its Vulkan driver)`, { cause: error });
  }
  if (half) await requireHalf(executor);
  return executor;
}

async function requireHalf(executor: Executor): Promise<void> {
  const one = tensor([1], [1, 1]);
  try {
    const program = await executor.prepare([], [linear(one, one)]);
    await program.run([]).finally(() => program.dispose());
  } catch (error) {
    throw new Error("this adapter has no half precision; use float32", { cause: error });
  }
}

/** The executor of "cpu", "cuda", "cuda:N" or "webgpu". An InputError says why that device cannot be used. */
export async function openDevice(name: string, options: DeviceOptions = {}): Promise<Executor> {
  const cuda = /^cuda(?::(\d{1,4}))?$/.exec(name);
  if (!cuda && name !== "cpu" && name !== "webgpu") {
    throw new InputError(`device: there is no "${name}"; ${suggest(name, NAMES)}`);
  }
  try {
    if (cuda) return cudaExecutor(cuda[1] === undefined ? undefined : Number(cuda[1]), options);
    if (name === "webgpu") return await webGpuExecutor(options);
    if (options.half) throw new Error("half precision needs a GPU; use the device cuda or webgpu, or float32");
    return createExecutor(runtimeSettings().threads);
  } catch (error) {
    throw new InputError(`device ${name}: ${messageOf(error)}`, { cause: error });
  }
}

/**
 * Chooses where functions compiled from now on run. "auto" tries CUDA when the first of them is called, and says in a
 * note why it takes the CPU instead.
 */
export async function useDevice(
  name: string,
  options: DeviceOptions & Pick<TaskOptions, "onNote"> = {},
): Promise<void> {
  const cudaOrCpu = (): Executor | null => {
    try {
      return cudaExecutor(undefined, options);
    } catch (error) {
      options.onNote?.(`running on the CPU${options.half ? " in float32" : ""}: ${messageOf(error)}`);
      return null;
    }
  };
  const executor = name === "auto" ? cudaOrCpu : await openDevice(name, options);
  configureRuntime({ executor: name === "cpu" ? null : executor });
}

/** Runs every op and its gradient on an executor, against the CPU running the graph as traced. */
export async function verifyExecutor(executor: Executor): Promise<Verdict[]> {
  const expected = await runOpSuite(createExecutor(1, "plain"));
  return judgeOpSuite(await runOpSuite(executor), expected, TOLERANCE[executor.half ? "half" : "float32"]);
}
