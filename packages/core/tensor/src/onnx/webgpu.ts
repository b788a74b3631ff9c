import type { InferenceSession, Tensor as RuntimeTensor } from "onnxruntime-node";
import { range } from "../graph/shape.js";
import type { Driver } from "./device.js";
import { inputName, outputName } from "./model.js";
import { fromRuntime, type Runtime, toRuntime } from "./program.js";

export interface DriverOptions {
  /** Refuse a graph with an operator that the device lacks, instead of running that operator on the CPU. */
  readonly strict?: boolean;
}

/** WebGPU through the runtime's JavaScript interface, which is the same in Node and in browsers. */
export function webGpuDriver(load: () => Promise<Runtime>, { strict }: DriverOptions = {}): Driver<RuntimeTensor> {
  const options: InferenceSession.SessionOptions = {
    // With channels last, its convolution is wrong where the outputs' channels are a multiple of 4 and the inputs' are not.
    executionProviders: [{ name: "webgpu", preferredLayout: "NCHW" }],
    logSeverityLevel: 4,
    enableMemPattern: false,
    graphOptimizationLevel: "disabled",
    extra: { session: { disable_cpu_ep_fallback: strict ? "1" : "0" } },
  };
  return {
    async open({ bytes, externalData, outputs }, kept) {
      const runtime = await load();
      const isKept = (place: number): boolean => place >= outputs - kept;
      const locations = range(outputs).map((i) => [outputName(i), isKept(i) ? "gpu-buffer" : "cpu"]);
      const session = await runtime.InferenceSession.create(bytes, {
        ...options,
        externalData: [...externalData],
        ...(kept > 0 && { preferredOutputLocation: Object.fromEntries(locations) }),
      });
      return {
        async run(inputs) {
          const feeds = inputs.map((x, i) => [
            inputName(i),
            "handle" in x ? x.handle : toRuntime(runtime, x.data, x.dtype, x.shape),
          ]);
          const results = await session.run(Object.fromEntries(feeds));
          return range(outputs).map((i) =>
            isKept(i) ? { handle: results[outputName(i)] } : { data: fromRuntime(results[outputName(i)]) },
          );
        },
        release: () => session.release(),
      };
    },
    free: (handle) => handle.dispose(),
  };
}
