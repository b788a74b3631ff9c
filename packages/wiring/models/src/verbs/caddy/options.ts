import { z } from "zod";
import * as flags from "../options.js";

const { count, path } = flags;

const model = { model: flags.model, config: flags.originalConfig };
const from = path("PATH", "Footage to start from, at its end (default: the model's own openings)").optional();
const { seed, force, footage, split, given } = flags;

export const SampleOptions = z.strictObject({
  ...model,
  out: flags.videoOut,
  actions: z
    .string()
    .optional()
    .describe("One for each new frame, from 1: 1,1,3 or 1x10,leftx5 or a .csv (default: random)")
    .meta({ placeholder: "LIST" }),
  from,
  frames: count
    .optional()
    .describe("New frames to make, holding the last action (default: one for each action, or 16)"),
  count: flags.howMany("Games"),
  variability: z.number().nonnegative().default(0).describe("Deviation of a random variation of each step"),
  seed,
  force,
  ...footage,
});

export const PlayOptions = z.strictObject({
  ...model,
  out: path("DIR", "Folder to save each game in, as a video and a CSV of its actions").default("play_results"),
  from,
  seed,
  ...footage,
});

export const InterpolateOptions = z.strictObject({
  ...model,
  out: flags.videoOut,
  actions: z.string().describe("The two actions, counted from 1").meta({ placeholder: "A,B" }),
  from,
  frames: count.default(10).describe("New frames in each game"),
  count: flags.samples.min(2).default(11).describe("Games, evenly spaced from the first action to the second"),
  force,
  ...footage,
});

export const ActionsOptions = z.strictObject({
  ...model,
  from: flags.from,
  out: path("FILE", "CSV file to write"),
  force,
  ...footage,
});

const windows = {
  data: flags.data,
  split,
  limit: flags.limit,
  frames: count.min(2).optional().describe("Frames in a window (default: the model's setting)"),
  given,
  seed,
  ranks: flags.ranks,
};
const scoring = {
  positions: z
    .enum(["auto", "labels", "motion", "breakout"])
    .optional()
    .describe("Where the figure's positions come from (default: labels, or else motion)"),
  perceptual: flags.perceptual,
  vgg: path("PATH", "VGG-19's weights, for vgg_sim").optional(),
  inception: path("FILE", "FID's Inception network as ONNX, for fid").optional(),
  features: flags.features,
};
const results = path("DIR", "Folder for data.yml and plots (default: evaluation_results)").optional();

export const EvalOptions = z.strictObject({ ...model, ...windows, out: results, ...scoring, ...footage });

export const RebuildOptions = z.strictObject({
  ...model,
  ...windows,
  out: path("DIR", "Folder to write the clips in"),
  force,
  ...footage,
});

export const CompareOptions = z.strictObject({
  data: path("PATH", "The real footage").optional(),
  generated: path("DIR", "The clips that rebuild wrote").optional(),
  out: results,
  model: path("DIR", "Read the real footage as this model does").optional(),
  config: path("FILE", "The original's evaluation YAML, in place of the flags above").optional(),
  split,
  given,
  ranks: flags.ranks,
  ...scoring,
  ...footage,
});
