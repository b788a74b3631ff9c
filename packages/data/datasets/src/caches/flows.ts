import { openFlowEstimator, stillFlow } from "@reverie/flow";
import type { Frame } from "@reverie/media";
import { ClipReader } from "../batches/reader.js";
import { type Catalog, digest, mapSplits, type StoredClip, sliceClip } from "../catalog.js";
import { fileStamp } from "../files.js";
import { SPLITS } from "../names.js";
import type { Settings } from "../sources/settings.js";
import { BlockOrder } from "./blocks.js";
import { pixelsOf } from "./derived.js";
import { RowCache, type Rows } from "./rows.js";

/** Estimates the flows of the clips that have none. Under a time limit, those clips shrink to the parts that got them. */
export async function withFlows(catalog: Catalog, settings: Settings, folder?: string): Promise<Catalog> {
  const { splits, preprocessing, stamp } = catalog;
  const groups = SPLITS.map((split) => splits[split].filter((clip) => !clip.flows));
  const blocks = new BlockOrder(groups, settings.window);
  const total = blocks.rows.count;
  if (total === 0) return catalog;

  const network = typeof settings.flows === "object" ? settings.flows : undefined;
  const estimatorId = network ? [fileStamp(network.model), network.scale] : "built-in";
  const clips = groups.map((group) => group.map(pixelsOf));
  const cache = RowCache.open(digest("flows", estimatorId, stamp, preprocessing, settings.window, clips), folder);
  const estimator = await openFlowEstimator({ ...network, signal: settings.signal, onNote: settings.onNote });
  const reader = new ClipReader(preprocessing);
  const compute = async ([row]: readonly number[]): Promise<Rows> => {
    const { clip, start } = blocks.rows.at(row);
    const pair: Frame[] = [];
    if (start + 1 < clip.frames) for await (const frame of reader.frames(clip, start, 2)) pair.push(frame);
    const { data, width, height } =
      pair.length > 0 ? await estimator.estimate(pair[0], pair[1]) : stillFlow(preprocessing.size);
    return { values: data, shape: [2, height, width] };
  };
  try {
    const order = (position: number): number => blocks.rowAt(position);
    const least = blocks.rowsIn(SPLITS.length);
    await cache.fill({ ...settings, task: "estimating flow", most: total, least, batchSize: 1, order, compute });
  } finally {
    await Promise.all([estimator.dispose(), reader.close()]);
  }
  if (cache.filled < total) {
    settings.onNote?.(
      `to keep to the time limit, using the ${cache.filled} of ${total} frames whose flow is estimated`,
    );
  }

  const parts = new Map(groups.flat().map((clip): [StoredClip, StoredClip[]] => [clip, []]));
  for (const { clip, start, frames, row } of blocks.runs(cache.filled)) {
    const flows = { kind: "estimated", file: cache.file, offset: row } as const;
    if (frames >= settings.window) parts.get(clip)?.push({ ...sliceClip(clip, start, start + frames), flows });
  }
  return { ...catalog, splits: mapSplits((split) => splits[split].flatMap((clip) => parts.get(clip) ?? clip)) };
}
