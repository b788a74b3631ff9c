// ONNX Runtime's C API, called in the library that onnxruntime-node ships.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type Koffi from "koffi";

const require = createRequire(import.meta.url);

/** The table of functions only ever grows at its end, so these places hold for every later version. */
const API_VERSION = 18;

/** Each function's place in `OrtApi`, and its parameters: p for a pointer, o for one that it fills, i int, n size_t, s string, S strings. */
const FUNCTIONS = {
  CreateEnv: [3, "iso"],
  CreateSessionFromArray: [8, "ppnpo"],
  CreateSessionOptions: [10, "o"],
  DisableMemPattern: [17, "p"],
  SetSessionLogSeverityLevel: [22, "pi"],
  SetSessionGraphOptimizationLevel: [23, "pi"],
  SetIntraOpNumThreads: [24, "pi"],
  CreateTensorWithDataAsOrtValue: [49, "ppnpnio"],
  GetTensorMutableData: [51, "po"],
  CreateMemoryInfo: [68, "siiio"],
  AllocatorFree: [76, "pp"],
  GetAllocatorWithDefaultOptions: [78, "o"],
  AddSessionConfigEntry: [130, "pss"],
  RunWithBinding: [133, "ppp"],
  CreateIoBinding: [134, "po"],
  BindInput: [136, "psp"],
  BindOutputToDevice: [138, "psp"],
  GetBoundOutputValues: [140, "ppop"],
  SynchronizeBoundInputs: [202, "p"],
  SynchronizeBoundOutputs: [203, "p"],
  SessionOptionsAppendExecutionProvider_CUDA_V2: [204, "pp"],
  CreateCUDAProviderOptions: [205, "o"],
  UpdateCUDAProviderOptions: [206, "pSSn"],
  SessionOptionsAppendExecutionProvider: [216, "psSSn"],
  AddExternalInitializersFromFilesInMemory: [279, "pSppn"],
} as const;
const RELEASES = {
  Status: 93,
  Session: 95,
  Value: 96,
  SessionOptions: 100,
  IoBinding: 135,
  CUDAProviderOptions: 208,
} as const;
const GET_ERROR_MESSAGE = 2;
const POINTER_BYTES = 8;
const TYPES: Readonly<Record<string, string>> = {
  p: "void *",
  o: "void *",
  i: "int",
  n: "size_t",
  s: "const char *",
  S: "const char **",
};

export type Pointer = bigint;
type FunctionName = keyof typeof FUNCTIONS;

export interface Api {
  /** Throws the runtime's message if the call fails. Gives the pointer that it filled, if it fills one. */
  call(name: FunctionName, ...args: unknown[]): Pointer;
  release(kind: keyof typeof RELEASES, pointer: Pointer): void;
  /** Fills `target` from native memory. */
  read<T extends ArrayBufferView>(source: Pointer, target: T): T;
  addressOf(data: ArrayBufferView): Pointer;
  /** Why the system cannot load a library, if it cannot. */
  faultOf(library: string): string | undefined;
}

export const runtimeFolder = (): string => dirname(require.resolve("onnxruntime-node/package.json"));
export const libraryFolder = (): string => join(runtimeFolder(), "bin", "napi-v6", process.platform, process.arch);

function load(): Api {
  const koffi: typeof Koffi = require("koffi");
  const memcpy = koffi.load("libc.so.6").func("void *memcpy(void *, const void *, size_t)");
  const read: Api["read"] = (source, target) => {
    if (target.byteLength > 0) memcpy(target, source, target.byteLength);
    return target;
  };
  const entry = (
    table: Pointer,
    place: number,
    result: string,
    parameters: readonly string[],
  ): ((...args: unknown[]) => Pointer) => {
    const [address] = read(table + BigInt(place * POINTER_BYTES), new BigUint64Array(1));
    return koffi.decode(address, koffi.proto(result, [...parameters]));
  };
  const base: Pointer = koffi.load(join(libraryFolder(), "libonnxruntime.so.1")).func("void *OrtGetApiBase()")();
  const table = entry(base, 0, "void *", ["uint32_t"])(API_VERSION);
  const messageOf = entry(table, GET_ERROR_MESSAGE, "const char *", ["void *"]);
  const functions = new Map(
    Object.entries(FUNCTIONS).map(([name, [place, letters]]) => [
      name,
      entry(
        table,
        place,
        "void *",
        [...letters].map((letter) => TYPES[letter]),
      ),
    ]),
  );
  const releases = new Map(
    Object.entries(RELEASES).map(([kind, place]) => [kind, entry(table, place, "void", ["void *"])]),
  );
  const release: Api["release"] = (kind, pointer) => void releases.get(kind)?.(pointer);
  return {
    call(name, ...args) {
      const [filled, at] = [new BigUint64Array(1), FUNCTIONS[name][1].indexOf("o")];
      const status = functions.get(name)?.(...(at < 0 ? args : args.toSpliced(at, 0, filled)));
      if (!status) return filled[0];
      const message = String(messageOf(status));
      release("Status", status);
      throw new Error(message.trim());
    },
    release,
    read,
    addressOf: (data) => koffi.address(data),
    faultOf(library) {
      try {
        koffi.load(library);
        return undefined;
      } catch (error) {
        return error instanceof Error ? error.message : String(error);
      }
    },
  };
}

let api: Api | undefined;

/** Linux only, as CUDA is. */
export function nativeApi(): Api {
  api ??= load();
  return api;
}
