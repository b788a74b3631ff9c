import type { TaskOptions } from "@reverie/base";
import { estimateFlow } from "./inverse-search.js";
import type { InputRange } from "./onnx.js";
import type { FlowEstimator } from "./types.js";

export interface EstimatorOptions extends TaskOptions {
  /** An .onnx file that takes two images and gives their flow, or a checkpoint with RAFT's weights. */
  readonly model?: string;
  /** How much frames are enlarged for RAFT's weights. Default 1, or what it takes to reach 128 pixels. */
  readonly scale?: number;
  /** An ONNX model's input values for black and white, such as [-1, 1]. By default they are found by trial. */
  readonly range?: InputRange;
}

export type Estimating = Pick<FlowEstimator, "estimate" | "dispose">;

const BUILT_IN: Estimating = { estimate: async (from, to) => estimateFlow(from, to), dispose: async () => undefined };

/** The built-in estimator, or the network named by `model`. */
export async function openFlowEstimator(options: EstimatorOptions = {}): Promise<FlowEstimator> {
  const { estimate, dispose } = options.model === undefined ? BUILT_IN : await openNetwork(options.model, options);
  return { estimate, dispose, [Symbol.asyncDispose]: dispose };
}

async function openNetwork(path: string, options: EstimatorOptions): Promise<Estimating> {
  // Loader threads and `pack` import this package, and seldom need the layers.
  const { openOnnx, openRaft } = await import("./networks.js");
  return /\.onnx$/i.test(path) ? openOnnx(path, options) : openRaft(path, options);
}
