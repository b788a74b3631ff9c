import { flowPicture, stillFlow } from "@reverie/flow";
import { type Frame, tensorToClips } from "@reverie/media";
import { longestOf } from "./catalog.js";
import type { Batch, Dataset, Split, WindowOptions } from "./types.js";

const FRAMES = 8;

export interface PreviewOptions extends WindowOptions {
  /** Default "train". */
  readonly split?: Split;
  /** Windows to show, spread over the split. Default 8. */
  readonly count?: number;
}

/** Windows as a model sees them, each followed by the pictures of its flows if those are asked for. */
export async function previewDataset(dataset: Dataset, options: PreviewOptions = {}): Promise<Frame[][]> {
  const { split = "train", count = 8, skip = 0 } = options;
  const longest = Math.ceil(longestOf(dataset.clips(split)) / (skip + 1));
  const { frames = Math.max(1, Math.min(FRAMES, longest)) } = options;
  const rows: Frame[][] = [];
  for await (const batch of dataset.windows(split, { ...options, frames, batchSize: 1, limit: count })) {
    rows.push(...(await tensorToClips(batch.video)), ...(await flowRows(batch)));
  }
  return rows;
}

async function flowRows({ flows }: Batch): Promise<Frame[][]> {
  if (!flows) return [];
  const [, , pairs, height, width] = flows.shape;
  const values = await flows.floats();
  const area = width * height;
  // One scale for the whole window, so that colours can be compared along it.
  const maxSpeed = values.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  const pictures = Array.from({ length: pairs }, (_, t) => {
    const data = new Float32Array(2 * area);
    for (const axis of [0, 1])
      data.set(values.subarray((axis * pairs + t) * area, (axis * pairs + t + 1) * area), axis * area);
    return flowPicture({ width, height, data }, { maxSpeed });
  });
  return [[...pictures, flowPicture(stillFlow({ width, height }), { maxSpeed })]];
}
