import { mean } from "@reverie/base";
import type { Point } from "@reverie/media";
import { z } from "zod";
import type { FlowSettings } from "../../options.js";
import { flowRecipe } from "../../prompts/flow-recipes.js";
import { type Benchmark, byGroup } from "./benchmark.js";
import { answerPoints, distance, inPixels, type Question } from "./points.js";
import { type Cell, tapVidScores } from "./tapvid-metrics.js";

/** TAP-Vid scores every video as if it had this size. */
export const SCORED_SIZE = { width: 256, height: 256 };
/** `<video>_<query frame>,<video>_<target frame>,<track>` */
export const UID = /^(.+)_(\d+),\1_(\d+),(\d+)$/;

export interface FlowCase extends Question {
  readonly id: string;
  readonly group?: string;
  /** As fractions of the width and height. */
  readonly target: Point;
  readonly occluded: boolean;
}

const At = z.object({ x: z.number(), y: z.number() });
/** Points are in pixels of frames of `size`. */
export const FlowRow = z.object({
  id: z.string().regex(UID),
  group: z.string().optional(),
  size: z.object({ width: z.number(), height: z.number() }),
  query: At,
  target: At,
  occluded: z.boolean(),
  predicted: At.extend({ occluded: z.boolean(), score: z.number() }),
  looks: z.array(z.object({ answer: At, byMask: z.array(At).readonly() })).readonly(),
});
export type FlowRow = z.output<typeof FlowRow>;

export function flowBenchmark(cases: readonly FlowCase[], settings: FlowSettings): Benchmark<FlowCase, FlowRow> {
  return {
    cases,
    settings: flowRecipe(settings),
    async *run(model, chosen, { signal }) {
      const questions = chosen.map(({ frames, query }) => ({ frames, query }));
      let index = 0;
      for await (const { size, looks, ...predicted } of answerPoints(model, questions, { ...settings, signal })) {
        const { id, group, query, target, occluded } = chosen[index++];
        yield {
          id,
          group,
          size,
          query: inPixels(query, size),
          target: inPixels(target, size),
          occluded,
          predicted,
          looks,
        };
      }
    },
  };
}

export function atScoredSize({ x, y }: Point, { size }: FlowRow): Point {
  return inPixels({ x: x / size.width, y: y / size.height }, SCORED_SIZE);
}

export interface FlowGrading {
  /** Whether every track is there in every frame. If not, each point present counts, as with the original's --sample. */
  readonly whole: boolean;
  /** Judge occlusion anew, by this threshold. */
  readonly threshold?: number;
}

export function gradeFlow(rows: readonly FlowRow[], { whole, threshold }: FlowGrading): object {
  const cellOf = (row: FlowRow, guess: Point, predictedOccluded: boolean): Cell => {
    const [, video, from, to] = UID.exec(row.id) ?? [];
    const error = distance(atScoredSize(guess, row), atScoredSize(row.target, row));
    return { video, error, occluded: row.occluded, predictedOccluded, scored: !whole || Number(to) > Number(from) };
  };
  const judged = ({ predicted }: FlowRow): boolean =>
    threshold === undefined ? predicted.occluded : predicted.score < threshold;
  const visible = rows.filter(({ occluded }) => !occluded);
  return {
    tapVid: [
      { method: "model", ...tapVidScores(rows.map((row) => cellOf(row, row.predicted, judged(row)))) },
      { method: "no motion", ...tapVidScores(rows.map((row) => cellOf(row, row.query, false))) },
    ],
    endPointError: byGroup(visible, (members) => {
      const pixels = mean(members.map(({ predicted, target }) => distance(predicted, target)));
      const noMotion = mean(members.map(({ query, target }) => distance(query, target)));
      return { points: members.length, pixels, noMotion, ratio: pixels / noMotion };
    }),
  };
}
