// Imports little, so that a command's help can list these quickly.

import { z } from "zod";

const positive = z.number().positive();

/** A recipe by name, and changes to it. */
export const FlowSettings = z.object({
  recipe: z
    .enum(["fast", "published", "derivative"])
    .default("fast")
    .describe("published is the paper's, and ten times the work"),
  masks: z.int().min(1).max(1000).optional().describe("Masks to average over"),
  pool: z.int().min(0).max(1000).optional().describe("Masks from which each point takes those that show most near it"),
  zooms: z.int().min(0).max(16).optional().describe("Times to look again, closer"),
  zoomStride: z.int().min(1).max(8).optional().describe("Each zoom keeps 0.75 to this power of the side"),
  maskRatio: z.number().gt(0).lt(1).optional().describe("Share of the second frame to hide (default: as in training)"),
  sigma: positive.max(64).optional().describe("Deviation of the spot, in the model's pixels"),
  magnifier: positive.max(4).optional().describe("Factor by which the spot grows at each zoom"),
  amplitude: z.number().min(1).max(255).optional().describe("Brightness of the spot, in levels of 255"),
  blur: z.boolean().optional().describe("Blur the heat map before finding its peak"),
  squish: z.boolean().optional().describe("Stretch whole frames to a square; otherwise keep their middle"),
  threshold: z.number().nonnegative().optional().describe("A point that scores less is occluded"),
  seed: z.int().min(0).optional().describe("Seed of the first mask"),
});
export type FlowSettings = z.input<typeof FlowSettings>;

const Pushes = z.int().min(1).max(360);

export const SegmentSettings = z.object({
  recipe: z.enum(["fast", "published"]).default("fast").describe("published compares by dense flow, as the paper does"),
  rounds: Pushes.default(3).describe("Pushes in each direction"),
  directions: Pushes.default(8).describe("Directions to push in"),
  zooms: z.int().min(0).max(16).default(0).describe("Times to look again at a square around what was found"),
  seed: z.int().min(0).default(0).describe("Chooses the lengths of the pushes"),
});
export type SegmentSettings = z.input<typeof SegmentSettings>;

export const TASKS = ["factual", "flow", "depth", "segments", "physics"] as const;
/** The image alone, or as both frames with a tenth or all of the second shown. The names are the original's. */
export const ACTIVATION_MODES = ["one_image", "one_image_plus_10perc", "two_image"] as const;
