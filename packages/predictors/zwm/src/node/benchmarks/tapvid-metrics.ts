import { groupBy, mean, quantile } from "@reverie/base";

const THRESHOLDS = [1, 2, 4, 8, 16];

/** One track in one frame. */
export interface Cell {
  readonly video: string;
  /** From the predicted point to the true one, in 256 × 256 coordinates. */
  readonly error: number;
  readonly occluded: boolean;
  readonly predictedOccluded: boolean;
  /** False in the query's frame and before it. Such cells count for AD and MD alone. */
  readonly scored: boolean;
}

/** A score that no cell bears on is null. */
export type TapVidScores = Record<"AD" | "MD" | "Pct" | "AJ" | "OA" | "OF1", number | null>;

const countOf = (cells: readonly Cell[], test: (cell: Cell) => boolean): number => cells.filter(test).length;
const orNull = (score: number): number | null => (Number.isNaN(score) ? null : score);

function scoreVideo(cells: readonly Cell[]): Record<Exclude<keyof TapVidScores, "OF1">, number> {
  const errors = cells.filter(({ occluded }) => !occluded).map(({ error }) => error);
  const scored = cells.filter((cell) => cell.scored);
  const visible = countOf(scored, ({ occluded }) => !occluded);
  const claimed = scored.filter(({ predictedOccluded }) => !predictedOccluded);
  const hits = (among: readonly Cell[], within: number): number =>
    countOf(among, ({ occluded, error }) => !occluded && error < within);
  const jaccard = (within: number): number =>
    hits(claimed, within) / (visible + claimed.length - hits(claimed, within));
  return {
    AD: mean(errors),
    MD: quantile(errors, 0.5),
    Pct: mean(THRESHOLDS.map((within) => hits(scored, within) / visible)),
    AJ: mean(THRESHOLDS.map(jaccard)),
    OA: countOf(scored, (cell) => cell.occluded === cell.predictedOccluded) / scored.length,
  };
}

/** TAP-Vid's metrics (Doersch et al., 2022) for queries at a track's first frame: means over videos, but for OF1. */
export function tapVidScores(cells: readonly Cell[]): TapVidScores {
  const videos = [...groupBy(cells, ({ video }) => video).values()].map(scoreVideo);
  const over = (name: keyof (typeof videos)[number]): number | null =>
    orNull(mean(videos.map((scores) => scores[name]).filter((score) => !Number.isNaN(score))));
  const found = countOf(cells, (cell) => cell.scored && cell.occluded && cell.predictedOccluded);
  const wrong = countOf(cells, (cell) => cell.scored && cell.occluded !== cell.predictedOccluded);
  const OF1 = orNull((2 * found) / (2 * found + wrong));
  return { AD: over("AD"), MD: over("MD"), Pct: over("Pct"), AJ: over("AJ"), OA: over("OA"), OF1 };
}
