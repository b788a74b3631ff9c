import { existsSync } from "node:fs";
import { join } from "node:path";
import { currentRanks, messageOf } from "@reverie/base";
import { deviceExecutor } from "../onnx/device.js";
import type { DriverOptions } from "../onnx/webgpu.js";
import type { Executor } from "../runtime/executor.js";
import { libraryFolder, nativeApi, runtimeFolder } from "./native/api.js";
import { nativeDriver, type Provider } from "./native/driver.js";

const CUDNN = "libcudnn.so.9";

const providerFile = (): string => join(libraryFolder(), "libonnxruntime_providers_cuda.so");
const isSupported = (): boolean => process.platform === "linux" && process.arch === "x64";

/** Each rank of a job takes its own GPU, among those that it is allowed to see. */
export function defaultGpu(rank: number = currentRanks().local.rank, env: NodeJS.ProcessEnv = process.env): number {
  return env.CUDA_VISIBLE_DEVICES ? rank % env.CUDA_VISIBLE_DEVICES.split(",").length : rank;
}

function cudaProvider(index: number, half: boolean): Provider {
  const settings = {
    device_id: String(index),
    // The default times every algorithm on every new shape, and so chooses differently from run to run.
    cudnn_conv_algo_search: "HEURISTIC",
    // TensorFloat-32 keeps only as many bits as half precision does.
    use_tf32: half ? "1" : "0",
  };
  return {
    memory: "Cuda",
    index,
    append(api, options) {
      const own = api.call("CreateCUDAProviderOptions");
      try {
        const names = Object.keys(settings);
        api.call("UpdateCUDAProviderOptions", own, names, Object.values(settings), names.length);
        api.call("SessionOptionsAppendExecutionProvider_CUDA_V2", options, own);
      } finally {
        api.release("CUDAProviderOptions", own);
      }
    },
  };
}

/** The runtime only says that loading failed. The system's loader says which library is missing. */
function explain(error: unknown): string {
  const missing = /lib[\w.+-]+(?=: cannot open)/.exec(
    `${messageOf(error)} ${nativeApi().faultOf(providerFile())}`,
  )?.[0];
  if (missing?.startsWith("libcuda.so"))
    return "NVIDIA's driver was not found; install it, and check it with nvidia-smi";
  if (missing)
    return `${missing} was not found; install that version of CUDA or cuDNN, and put its folder in LD_LIBRARY_PATH`;
  return `CUDA did not start (${messageOf(error).split("\n")[0]}); check the GPU and its number with nvidia-smi`;
}

/** Throws the cause and its remedy if CUDA cannot be used. */
export function cudaExecutor(
  index = defaultGpu(),
  { half = false, strict }: DriverOptions & { readonly half?: boolean } = {},
): Executor {
  if (!isSupported()) throw new Error("ONNX Runtime has CUDA for Node only on Linux x64; use webgpu");
  if (!existsSync(providerFile())) {
    const command = `ONNXRUNTIME_NODE_INSTALL=cuda12 node "${join(runtimeFolder(), "script", "install.js")}"`;
    throw new Error(`ONNX Runtime's CUDA provider is not installed; with an NVIDIA GPU, run: ${command}`);
  }
  try {
    const driver = nativeDriver(cudaProvider(index, half), { strict });
    // The provider loads cuDNN only at the first convolution, which would be too late to fall back.
    const fault = nativeApi().faultOf(CUDNN);
    if (fault) throw new Error(fault);
    // The runtime does not tell the GPU's memory, and reports it when it runs out.
    return deviceExecutor(driver, { device: `cuda:${index}`, target: "cuda", memory: Number.POSITIVE_INFINITY, half });
  } catch (error) {
    throw new Error(explain(error), { cause: error });
  }
}
