import { stat } from "node:fs/promises";
import { InputError, messageOf } from "@reverie/base";
import { fileError } from "@reverie/base/node";
import type { InferenceSession } from "onnxruntime-node";
import type { Tensor } from "../graph/tensor.js";
import { fromRuntime, toRuntime } from "../onnx/program.js";
import { tensor } from "../ops/create.js";
import { runtimeSettings } from "../runtime/settings.js";
import { loadRuntime, sessionOptions } from "./node.js";

export interface OnnxPort {
  readonly name: string;
  /** `undefined` for an axis of any length. */
  readonly shape: readonly (number | undefined)[];
}

export interface OnnxModel {
  readonly inputs: readonly OnnxPort[];
  readonly outputs: readonly OnnxPort[];
  run(inputs: Readonly<Record<string, Tensor>>): Promise<Record<string, Tensor>>;
  dispose(): Promise<void>;
}

function portOf(value: InferenceSession.ValueMetadata): OnnxPort {
  const shape = value.isTensor ? value.shape : [];
  return { name: value.name, shape: shape.map((length) => (typeof length === "number" ? length : undefined)) };
}

/** Opens somebody else's ONNX file, such as a flow estimator or a feature network. */
export async function openOnnxModel(path: string): Promise<OnnxModel> {
  await stat(path).catch((error: unknown) => Promise.reject(fileError(path, error)));
  const refuse = (cause: string, remedy: string) => (error: unknown) =>
    Promise.reject(new InputError(`${path}: ${cause} (${messageOf(error).trim()}); ${remedy}`, { cause: error }));
  const runtime = await loadRuntime();
  const session = await runtime.InferenceSession.create(path, sessionOptions(runtimeSettings().threads)).catch(
    refuse("not an ONNX model that can run here", "export it again with standard operators"),
  );
  return {
    inputs: session.inputMetadata.map(portOf),
    outputs: session.outputMetadata.map(portOf),
    async run(inputs) {
      const feeds = Object.entries(inputs).map(async ([name, x]) => {
        // Models of text take their indices as int64, which our tensors lack.
        const isLong = session.inputMetadata.some(
          (port) => port.name === name && port.isTensor && port.type === "int64",
        );
        if (isLong) return [name, new runtime.Tensor("int64", BigInt64Array.from(await x.ints(), BigInt), x.shape)];
        return [name, toRuntime(runtime, await x.data(), x.dtype, x.shape)];
      });
      const results = await session
        .run(Object.fromEntries(await Promise.all(feeds)))
        .catch(refuse("the model does not take these inputs", "check the size that it was exported for"));
      return Object.fromEntries(Object.entries(results).map(([name, y]) => [name, tensor(fromRuntime(y), y.dims)]));
    },
    dispose: () => session.release(),
  };
}

export async function runtimeVersion(): Promise<string> {
  await loadRuntime();
  return (await import("onnxruntime-node")).env.versions.node ?? "unknown";
}
