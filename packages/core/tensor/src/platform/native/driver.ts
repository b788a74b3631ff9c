// Node's binding copies CUDA's inputs and outputs through the host on every run. The C API's I/O binding does not.
import { setImmediate } from "node:timers/promises";
import { allocate, range, sizeOf } from "../../graph/shape.js";
import type { Driver, Passed, Port, Session } from "../../onnx/device.js";
import { copyingModel, inputName, outputName, type SessionModel } from "../../onnx/model.js";
import { ELEMENT_TYPES } from "../../onnx/protobuf.js";
import type { DriverOptions } from "../../onnx/webgpu.js";
import { type Api, nativeApi, type Pointer } from "./api.js";

const LOG_FATAL_ONLY = 4;
const NO_GRAPH_PASSES = 0;
const [DEVICE_ALLOCATOR, DEFAULT_MEMORY] = [0, 0];

export interface Provider {
  /** The runtime's name for the provider's memory. */
  readonly memory: string;
  readonly index: number;
  /** Adds the provider to a session's options. */
  append(api: Api, options: Pointer): void;
}

interface Context {
  readonly api: Api;
  readonly host: Pointer;
  readonly device: Pointer;
  readonly allocator: Pointer;
}

function boundOutputs({ api, allocator }: Context, binding: Pointer, count: number): Pointer[] {
  const list = api.call("GetBoundOutputValues", binding, allocator, new BigUint64Array(1));
  const values = [...api.read(list, new BigUint64Array(count))];
  api.call("AllocatorFree", allocator, list);
  return values;
}

function runBound(
  context: Context,
  session: Pointer,
  inputs: readonly (Port & Passed<Pointer>)[],
  outputs: readonly Port[],
  kept: number,
): Passed<Pointer>[] {
  const { api, host, device } = context;
  const isKept = (place: number): boolean => place >= outputs.length - kept;
  const temporary: Pointer[] = [];
  const valueFor = (x: Port & Passed<Pointer>): Pointer => {
    if ("handle" in x) return x.handle;
    const [shape, type] = [BigInt64Array.from(x.shape, BigInt), ELEMENT_TYPES[x.dtype]];
    temporary.push(
      api.call("CreateTensorWithDataAsOrtValue", host, x.data, x.data.byteLength, shape, shape.length, type),
    );
    return temporary[temporary.length - 1];
  };
  // A new binding for each run, since an old one would write over the results that it gave before.
  const binding = api.call("CreateIoBinding", session);
  try {
    for (const [i, x] of inputs.entries()) api.call("BindInput", binding, inputName(i), valueFor(x));
    for (const i of range(outputs.length))
      api.call("BindOutputToDevice", binding, outputName(i), isKept(i) ? device : host);
    api.call("SynchronizeBoundInputs", binding);
    api.call("RunWithBinding", session, null, binding);
    api.call("SynchronizeBoundOutputs", binding);
    return boundOutputs(context, binding, outputs.length).map((handle, i) => {
      if (isKept(i)) return { handle };
      temporary.push(handle);
      return {
        data: api.read(api.call("GetTensorMutableData", handle), allocate(outputs[i].dtype, sizeOf(outputs[i].shape))),
      };
    });
  } finally {
    api.release("IoBinding", binding);
    for (const value of temporary) api.release("Value", value);
  }
}

function addExternalData(api: Api, options: Pointer, { externalData: files }: SessionModel): void {
  if (files.length === 0) return;
  const addresses = BigUint64Array.from(files, ({ data }) => api.addressOf(data));
  const lengths = BigUint64Array.from(files, ({ data }) => BigInt(data.length));
  api.call(
    "AddExternalInitializersFromFilesInMemory",
    options,
    files.map(({ path }) => path),
    addresses,
    lengths,
    files.length,
  );
}

/** Throws at once if the provider cannot be loaded. */
export function nativeDriver(provider: Provider, { strict }: DriverOptions = {}): Driver<Pointer> {
  const api = nativeApi();
  const environment = api.call("CreateEnv", LOG_FATAL_ONLY, "reverie");
  const start = (model: SessionModel): Pointer => {
    const options = api.call("CreateSessionOptions");
    try {
      api.call("SetSessionLogSeverityLevel", options, LOG_FATAL_ONLY);
      api.call("SetSessionGraphOptimizationLevel", options, NO_GRAPH_PASSES);
      api.call("SetIntraOpNumThreads", options, 1);
      api.call("DisableMemPattern", options);
      if (strict) api.call("AddSessionConfigEntry", options, "session.disable_cpu_ep_fallback", "1");
      provider.append(api, options);
      addExternalData(api, options, model);
      return api.call("CreateSessionFromArray", environment, model.bytes, model.bytes.length, options);
    } finally {
      api.release("SessionOptions", options);
    }
  };
  api.release("Session", start(copyingModel("float32")));
  const context: Context = {
    api,
    host: api.call("CreateMemoryInfo", "Cpu", DEVICE_ALLOCATOR, 0, DEFAULT_MEMORY),
    device: api.call("CreateMemoryInfo", provider.memory, DEVICE_ALLOCATOR, provider.index, DEFAULT_MEMORY),
    allocator: api.call("GetAllocatorWithDefaultOptions"),
  };
  return {
    async open(model, kept): Promise<Session<Pointer>> {
      const session = start(model);
      return {
        async run(inputs, outputs) {
          // A run blocks, so signals and loaders get their turn first.
          await setImmediate();
          return runBound(context, session, inputs, outputs, kept);
        },
        release: async () => api.release("Session", session),
      };
    },
    free: (handle) => api.release("Value", handle),
  };
}
