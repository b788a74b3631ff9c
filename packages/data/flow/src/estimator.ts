import type { TaskOptions } from "@reverie/base";
import { openCheckpoint } from "@reverie/checkpoint";
import { clipsToTensor } from "@reverie/media";
import { compile, type Tensor } from "@reverie/tensor";
import { openOnnxModel } from "@reverie/tensor/node";
import { estimateFlow, requirePair } from "./inverse-search.js";
import { FlowNetwork, type InputRange } from "./onnx.js";
import { Raft } from "./raft/raft.js";
import type { FlowEstimator } from "./types.js";

export interface EstimatorOptions extends TaskOptions {
  /** An .onnx file that takes two images and gives their flow, or a checkpoint with RAFT's weights. */
  readonly model?: string;
  /** How much frames are enlarged for RAFT's weights. Default 1, or what it takes to reach 128 pixels. */
  readonly scale?: number;
  /** An ONNX model's input values for black and white, such as [-1, 1]. By default they are found by trial. */
  readonly range?: InputRange;
}

function estimator(estimate: FlowEstimator["estimate"], dispose: () => Promise<void>): FlowEstimator {
  return { estimate, dispose, [Symbol.asyncDispose]: dispose };
}

/** The built-in estimator, or the network named by `model`. */
export async function openFlowEstimator(options: EstimatorOptions = {}): Promise<FlowEstimator> {
  if (options.model === undefined) {
    return estimator(
      async (from, to) => estimateFlow(from, to),
      async () => undefined,
    );
  }
  if (!/\.onnx$/i.test(options.model)) {
    const raft = await Raft.load(await openCheckpoint(options.model, options));
    const run = compile((from: Tensor, to: Tensor) => raft.atScale(from, to, options.scale ?? 1));
    return estimator(async (from, to) => {
      requirePair(from, to);
      const [first, second] = [from, to].map((frame) => clipsToTensor([[frame]]).reshape([1, 3, from.height, -1]));
      return { width: from.width, height: from.height, data: await (await run(first, second)).floats() };
    }, run.dispose);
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
