import { openCheckpoint } from "@reverie/checkpoint";
import { clipsToTensor } from "@reverie/media";
import { compile, type Tensor } from "@reverie/tensor";
import { openOnnxModel } from "@reverie/tensor/node";
import type { Estimating, EstimatorOptions } from "./estimator.js";
import { requirePair } from "./inverse-search.js";
import { FlowNetwork } from "./onnx.js";
import { Raft } from "./raft/raft.js";

export async function openRaft(path: string, options: EstimatorOptions): Promise<Estimating> {
  const raft = await Raft.load(await openCheckpoint(path, options));
  const run = compile((from: Tensor, to: Tensor) => raft.atScale(from, to, options.scale ?? 1));
  return {
    async estimate(from, to) {
      requirePair(from, to);
      const [first, second] = [from, to].map((frame) => clipsToTensor([[frame]]).reshape([1, 3, from.height, -1]));
      return { width: from.width, height: from.height, data: await (await run(first, second)).floats() };
    },
    dispose: run.dispose,
  };
}

export async function openOnnx(path: string, options: EstimatorOptions): Promise<Estimating> {
  const model = await openOnnxModel(path);
  try {
    const network = new FlowNetwork(path, model);
    const range = options.range ?? (await network.findRange(options));
    return { estimate: (from, to) => network.estimate(from, to, range), dispose: () => model.dispose() };
  } catch (error) {
    await model.dispose();
    throw error;
  }
}
