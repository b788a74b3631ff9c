import type { InferenceSession, Tensor as RuntimeTensor } from "onnxruntime-node";
import type { DType, Shape, TensorData } from "../graph/shape.js";
import type { Tensor } from "../graph/tensor.js";
import type { Target } from "../passes/pipeline.js";
import { onHost, type Program } from "../runtime/executor.js";
import { activeProfile } from "../runtime/profile.js";
import { inputName, outputName, sessionModel } from "./model.js";
import { profiled } from "./profiled.js";

export interface Runtime {
  readonly InferenceSession: typeof InferenceSession;
  readonly Tensor: typeof RuntimeTensor;
}

/** What differs between ONNX Runtime's hosts. */
export interface SessionHost {
  load(): Promise<Runtime>;
  readonly options: InferenceSession.SessionOptions;
  readonly target: Target;
  /** A place for the runtime's profile, and a way to read and remove it. */
  profileFile(): { prefix: string; take(): string };
}

export function toRuntime(runtime: Runtime, data: TensorData, dtype: DType, shape: Shape): RuntimeTensor {
  return new runtime.Tensor(dtype, data, shape);
}

export function fromRuntime({ data, type }: RuntimeTensor): TensorData {
  if (data instanceof Float32Array || data instanceof Int32Array || data instanceof Uint8Array) return data;
  throw new Error(`the runtime returned ${type} values, where float32, int32 or bool are needed`);
}

export async function prepareProgram(
  host: SessionHost,
  inputs: readonly Tensor[],
  outputs: readonly Tensor[],
): Promise<Program> {
  const { model, graph } = sessionModel(inputs, outputs);
  const optimised = host.target === "cpu";
  const runtime = await host.load();
  const profile = activeProfile();
  const file = profile && host.profileFile();
  const session = await runtime.InferenceSession.create(model.bytes, {
    ...host.options,
    // Its passes undo our order, and only its convolutions gain from them.
    graphOptimizationLevel: graph.nodes.some(({ type }) => type === "Conv") && optimised ? "all" : "disabled",
    externalData: [...model.externalData],
    ...(file && { enableProfiling: true, profileFilePrefix: file.prefix }),
  });

  const program = sessionProgram(
    runtime,
    session,
    inputs.map(({ dtype, shape }) => ({ dtype, shape })),
    outputs.length,
  );
  if (!profile || !file) return program;
  return profiled(program, profile, graph.sources, () => {
    session.endProfiling();
    return file.take();
  });
}

/** Apart from `prepareProgram`, so that its closures do not keep the graph and its constants alive. */
function sessionProgram(
  runtime: Runtime,
  session: InferenceSession,
  inputs: readonly Pick<Tensor, "dtype" | "shape">[],
  outputs: number,
): Program {
  return {
    async run(values) {
      const feeds = inputs.map(({ dtype, shape }, i) => [
        inputName(i),
        toRuntime(runtime, onHost(values[i]), dtype, shape),
      ]);
      const results = await session.run(Object.fromEntries(feeds));
      return Array.from({ length: outputs }, (_, i) => fromRuntime(results[outputName(i)]));
    },
    dispose: () => session.release(),
  };
}
