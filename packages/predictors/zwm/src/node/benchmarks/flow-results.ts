// The original's files of flow results, so that either side can grade the other's run.

import { join } from "node:path";
import { parseSettings } from "@reverie/base";
import { namesIn, readJson } from "@reverie/base/node";
import type { Point } from "@reverie/media";
import { z } from "zod";
import { writeJson } from "../files.js";
import { atScoredSize, type FlowRow, SCORED_SIZE, UID } from "./flow.js";
import { distance } from "./points.js";

const FORMATTED = "tapvid_formatted_results_256res";

const Truth = z.union([z.boolean(), z.number()]).transform(Boolean);
const Formatted = z.object({
  results: z.array(
    z.object({
      uid: z.string().regex(UID),
      gt_query_x: z.number(),
      gt_query_y: z.number(),
      gt_target_x: z.number(),
      gt_target_y: z.number(),
      gt_occ: Truth,
      pred_target_x: z.number(),
      pred_target_y: z.number(),
      pred_occ: Truth,
      occ_metric: z.number(),
    }),
  ),
});

function formatted(row: FlowRow): z.output<typeof Formatted>["results"][number] {
  const [query, target, predicted] = [row.query, row.target, row.predicted].map((point) => atScoredSize(point, row));
  return {
    uid: row.id,
    gt_query_x: query.x,
    gt_query_y: query.y,
    gt_target_x: target.x,
    gt_target_y: target.y,
    gt_occ: row.occluded,
    pred_target_x: predicted.x,
    pred_target_y: predicted.y,
    pred_occ: row.predicted.occluded,
    occ_metric: row.predicted.score,
  };
}

function byLook(rows: readonly FlowRow[], tell: (point: Point, row: FlowRow) => unknown): object {
  const entries = rows.map((row) => {
    const looks = row.looks.map(({ answer, byMask }) => ({
      iters: byMask.map((point) => tell(point, row)),
      multi_mask: tell(answer, row),
    }));
    return [row.id, { ...looks, final: tell(row.predicted, row) }];
  });
  return Object.fromEntries(entries);
}

/** `range` is such as "[0,200)". */
export async function writeFlowResults(folder: string, range: string, rows: readonly FlowRow[]): Promise<void> {
  const files = {
    [FORMATTED]: rows.map(formatted),
    epe_results: byLook(rows, (point, { target }) => distance(point, target)),
    pred_results: byLook(rows, ({ x, y }) => [x, y]),
  };
  for (const [name, value] of Object.entries(files)) await writeJson(join(folder, `${name}_${range}.json`), value);
}

export async function readFlowResults(folder: string): Promise<FlowRow[]> {
  const names = (await namesIn(folder)).filter((name) => name.startsWith(FORMATTED));
  const rows = new Map<string, FlowRow>();
  for (const path of names.map((name) => join(folder, name))) {
    for (const entry of parseSettings(Formatted, { results: await readJson(path) }, path).results) {
      rows.set(entry.uid, {
        id: entry.uid,
        size: SCORED_SIZE,
        query: { x: entry.gt_query_x, y: entry.gt_query_y },
        target: { x: entry.gt_target_x, y: entry.gt_target_y },
        occluded: entry.gt_occ,
        predicted: {
          x: entry.pred_target_x,
          y: entry.pred_target_y,
          occluded: entry.pred_occ,
          score: entry.occ_metric,
        },
        looks: [],
      });
    }
  }
  return [...rows.values()];
}
