import type { TaskOptions } from "@reverie/base";
import { openOnnxModel } from "@reverie/tensor/node";
import { estimateFlow } from "./inverse-search.js";
import { FlowNetwork, type InputRange } from "./onnx.js";
import type { FlowEstimator } from "./types.js";

export interface EstimatorOptions extends TaskOptions {
  /** An ONNX file that takes two images and gives their flow. */
  readonly model?: string;
  /** The model's input values for black and white, such as [-1, 1]. By default they are found by trial. */
  readonly range?: InputRange;
}

function estimator(estimate: FlowEstimator["estimate"], dispose: () => Promise<void>): FlowEstimator {
  return { estimate, dispose, [Symbol.asyncDispose]: dispose };
}

/** The built-in estimator, or the ONNX model named by `model`. */
export async function openFlowEstimator(options: EstimatorOptions = {}): Promise<FlowEstimator> {
  if (options.model === undefined) {
    return estimator(
      async (from, to) => estimateFlow(from, to),
      async () => undefined,
    );
  }
  const model = await openOnnxModel(options.model);
  try {
    const network = new FlowNetwork(options.model, model);
    const range = options.range ?? (await network.findRange(options));
    return estimator(
      (from, to) => network.estimate(from, to, range),
      () => model.dispose(),
    );
  } catch (error) {
    await model.dispose();
    throw error;
  }
}
