import type { Batch, Dataset, WindowOptions } from "@reverie/datasets";
import { type Frame, tensorToClips } from "@reverie/media";
import type { Tensor } from "@reverie/tensor";
import { type SamplingOptions, samplingOf } from "../generation.js";
import type { FlowModel } from "../model.js";
import { evaluationsOf } from "../solvers.js";

/** At the papers' sizes a frame takes seconds, so their previews are short. */
const isLarge = ({ config }: FlowModel): boolean => config.width > 256;

export const previewFrames = (model: FlowModel): number => (isLarge(model) ? 2 : 16);

/** A few held-out windows. */
export async function previewOpenings(model: FlowModel, dataset: Dataset, window: WindowOptions): Promise<Batch> {
  const limit = isLarge(model) ? 1 : 4;
  const sweep = dataset.windows("val", { ...window, skip: model.config.skipFrames, batchSize: limit, limit });
  return (await sweep[Symbol.asyncIterator]().next()).value;
}

/** A whole rollout, as a clip for each sample. */
export async function framesAfter(rollout: AsyncIterable<Tensor>): Promise<Frame[][]> {
  const clips: Frame[][] = [];
  for await (const run of rollout) {
    for (const [b, frames] of (await tensorToClips(run)).entries()) clips[b] = [...(clips[b] ?? []), ...frames];
  }
  return clips;
}

/** How frames are sampled, for the record beside a score. */
export function samplingProtocol({ config }: FlowModel, options: SamplingOptions): Record<string, unknown> {
  const sampling = samplingOf(config, options);
  return { ...sampling, evaluations: evaluationsOf(sampling) };
}
