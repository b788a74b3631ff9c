import { InputError, messageOf, type TaskOptions } from "@reverie/base";
import type { Tensor } from "../graph/tensor.js";
import { deviceExecutor } from "../onnx/device.js";
import { prepareProgram, type Runtime, type SessionHost } from "../onnx/program.js";
import { type DriverOptions, webGpuDriver } from "../onnx/webgpu.js";
import { tensor } from "../ops/create.js";
import type { Target } from "../passes/pipeline.js";
import { type Executor, isResident, type Program, type Value } from "../runtime/executor.js";

export interface BrowserOptions extends Pick<TaskOptions, "onNote"> {
  /** "auto" takes WebGPU where a real GPU offers it, and otherwise WASM. */
  readonly device?: "auto" | "webgpu" | "wasm";
  /** For WASM. Only a cross-origin isolated page gets more than one. Default: half the cores, and at most four. */
  readonly threads?: number;
}

export interface BrowserRuntime {
  readonly device: "webgpu" | "wasm";
  readonly threads: number;
}

/** The parts of a page's or a worker's globals that are used here, since the package is compiled without the DOM. */
interface Globals {
  readonly name?: string;
  readonly crossOriginIsolated?: boolean;
  readonly navigator?: {
    readonly hardwareConcurrency?: number;
    readonly gpu?: { requestAdapter(): Promise<{ readonly info?: { readonly isFallbackAdapter?: boolean } } | null> };
  };
}

const globals: Globals & object = globalThis;
const MOST_THREADS = 4;
/** WASM addresses 4 GB, and the runtime keeps a second copy of inputs and outputs. */
const MEMORY = 2 ** 31;

/** The runtime starts once in a page or a worker, and cannot change its build or its threads after that. */
let loading: Promise<Runtime> | undefined;
let starting: Promise<BrowserRuntime> | undefined;
let device: BrowserRuntime["device"] = "wasm";
let gpu: Executor | undefined;
let note: TaskOptions["onNote"];

export function defaultThreads(): number {
  const cores = globals.crossOriginIsolated ? (globals.navigator?.hardwareConcurrency ?? 1) : 1;
  return Math.min(MOST_THREADS, Math.ceil(cores / 2));
}

/** The WebGPU build is twice the size, so it is fetched only where it is used. It holds the WASM kernels too. */
async function importRuntime(build: BrowserRuntime["device"], threads: number): Promise<Runtime> {
  const runtime = await (build === "webgpu" ? import("onnxruntime-web/webgpu") : import("onnxruntime-web/wasm"));
  runtime.env.wasm.numThreads = threads;
  runtime.env.logLevel = "fatal";
  return runtime;
}

const loadRuntime = (build: BrowserRuntime["device"], threads: number): Promise<Runtime> =>
  (loading ??= importRuntime(build, threads));

function wasmHost(target: Target, threads: number): SessionHost {
  return {
    load: () => loadRuntime("wasm", threads),
    options: { executionProviders: ["wasm"], logSeverityLevel: 4, enableMemPattern: false },
    target,
    profileFile() {
      throw new Error("profiling needs Node; in a browser, use its own performance tools");
    },
  };
}

function leaveWebGpu(error: unknown): void {
  if (device === "webgpu") note?.(`WebGPU failed (${messageOf(error).trim()}), so WASM takes over`);
  device = "wasm";
}

async function readAll(values: readonly Value[]): Promise<Value[]> {
  const read: Value[] = [];
  for (const value of values) read.push(isResident(value) ? await value.read() : value);
  return read;
}

/** A GPU can fail to compile a shader, or run out of memory. The same graph then runs on WASM. */
async function prepareOrFallBack(
  onDevice: Executor,
  inputs: readonly Tensor[],
  outputs: readonly Tensor[],
  kept?: number,
): Promise<Program> {
  let onGpu = true;
  const fallBack = (error: unknown): Promise<Program> => {
    onGpu = false;
    leaveWebGpu(error);
    return prepareProgram(wasmHost("webgpu", 1), inputs, outputs);
  };
  let program = await onDevice.prepare(inputs, outputs, kept).catch(fallBack);
  return {
    async run(values) {
      try {
        if (onGpu) return await program.run(values);
      } catch (error) {
        await program.dispose().catch(() => undefined);
        program = await fallBack(error);
      }
      return program.run(await readAll(values));
    },
    dispose: () => program.dispose(),
  };
}

/** WebGPU with nothing to fall back on. */
export const webGpuExecutor = (options?: DriverOptions): Executor =>
  deviceExecutor(
    webGpuDriver(() => loadRuntime("webgpu", 1), options),
    { device: "webgpu", target: "webgpu", memory: MEMORY },
  );

export function platformExecutor(threads: number): Executor {
  if (device === "webgpu") {
    gpu ??= webGpuExecutor();
    const onDevice = gpu;
    return { ...onDevice, prepare: (...graph) => prepareOrFallBack(onDevice, ...graph) };
  }
  const host = wasmHost("cpu", threads);
  return {
    device: "cpu",
    target: "cpu",
    memory: MEMORY,
    prepare: (inputs, outputs) => prepareProgram(host, inputs, outputs),
  };
}

async function chooseDevice(asked: BrowserOptions["device"] = "auto"): Promise<BrowserRuntime["device"]> {
  if (asked === "wasm") return asked;
  const adapter = await globals.navigator?.gpu?.requestAdapter().catch(() => null);
  // A GPU in software is far slower than WASM.
  if (asked === "auto") return adapter && !adapter.info?.isFallbackAdapter ? "webgpu" : "wasm";
  if (adapter) return "webgpu";
  throw new InputError('device: this browser offers no WebGPU adapter; use the device "auto" or "wasm"');
}

/** Running one graph fetches and compiles the runtime, and shows whether the device works. */
async function probe(executor: Executor): Promise<void> {
  const program = await executor.prepare([], [tensor([1, 2]).exp()]);
  await program.run([]).finally(() => program.dispose());
}

async function start(options: BrowserOptions): Promise<BrowserRuntime> {
  note = options.onNote;
  device = await chooseDevice(options.device);
  if (device === "webgpu") {
    try {
      await probe(webGpuExecutor());
      return { device, threads: 1 };
    } catch (error) {
      leaveWebGpu(error);
      loading = undefined;
    }
  }
  const threads = globals.crossOriginIsolated ? (options.threads ?? defaultThreads()) : 1;
  await probe(platformExecutor(threads));
  return { device, threads };
}

/**
 * Chooses where graphs run in a page or a worker, and starts the runtime there. Call it before the first compiled
 * function runs; without it, graphs run on WASM. Later calls give the first one's answer.
 */
export function startBrowserRuntime(options: BrowserOptions = {}): Promise<BrowserRuntime> {
  starting ??= start(options);
  return starting;
}

/**
 * The runtime starts its threads from the script that holds it. Where a bundler has made that your worker's own script,
 * the worker must call this first, and do nothing else if it gives true.
 */
export function joinRuntimeThreads(): boolean {
  const isThread = globals.name?.startsWith("em-pthread") ?? false;
  if (isThread) void import("onnxruntime-web/wasm");
  return isThread;
}
