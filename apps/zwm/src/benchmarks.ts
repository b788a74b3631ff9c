import { type Command, command } from "@reverie/command";
import { flags } from "@reverie/models/verbs";
import { FlowSettings, SegmentSettings, TASKS } from "@reverie/zwm/options";
import { z } from "zod";
import { box, FLOW_ALIASES, flowModel } from "./prompts.js";
import { onNode, withLoader } from "./support.js";

const { count, path } = flags;

export const benchmarks: Record<string, Command> = {
  eval: command({
    summary: "Score an ability beside a trivial baseline, on synth:layers or a published benchmark",
    options: z.strictObject({
      model: flags.model,
      task: z.enum(TASKS).default("factual").describe("What to score"),
      data: path("PATH", "synth:layers or a benchmark's file; for factual, any footage"),
      limit: count.optional().describe("Take only this many points, pairs, images or items; of synth:layers, clips"),
      out: path("DIR", "Keep the results here; the same command then goes on where it stopped").optional(),
      shard: path("I/N", "Run only one of N equal parts").optional(),
      ranks: flags.ranks,
      force: z.boolean().default(false).describe("Drop the results that are in --out"),
      frames: path("DIR", "The frames that a plan names (default: frames beside it)").optional(),
      split: flags.split.describe("Split of footage or of synth:layers"),
      gap: count
        .max(100)
        .optional()
        .describe("Frames between a pair (default: 3 in synth:layers, else as in training)"),
      points: count.max(4096).optional().describe("For flow on synth:layers: points in a clip (default: 8)"),
      ...FlowSettings.shape,
      ...SegmentSettings.pick({ rounds: true, directions: true }).shape,
      flowModel,
      box,
      perceptual: flags.perceptual
        .describe("For physics: weights of LPIPS or a ResNet, to judge by as well")
        .meta({ placeholder: "NETWORK" }),
      ...flags.footage,
    }),
    aliases: {
      ...FLOW_ALIASES,
      data_path: "data",
      dataset_path: "data",
      dataset_dir: "data",
      frames_root: "frames",
      out_dir: "out",
      output_dir: "out",
    },
    run: withLoader(async ({ evaluateZwm }, load, options) => ({
      model: options.model,
      ...(await evaluateZwm(load, options)),
    })),
  }),
  grade: command({
    summary: "Grade the results of eval, or the original's flow results, without the model",
    options: z.strictObject({
      folders: z.array(z.string()).describe("The --out of one or more evaluations"),
      threshold: FlowSettings.shape.threshold,
      whole: z.boolean().default(false).describe("The original's results hold the whole benchmark, and not a sample"),
    }),
    positionals: ["folders"],
    aliases: { occ_thresh: "threshold" },
    run: async ({ folders, ...options }) => (await onNode()).gradeResults(folders, options),
  }),
  extract: command({
    summary: "Write a TAP-Vid pickle's frames and its plan of points",
    options: z.strictObject({
      from: path("FILE.pkl", "Such as tapvid_davis.pkl"),
      out: path("DIR", "Gets frames/ and dataset.json"),
      limit: count.optional().describe("Plan only this many points, such as 30, and write only their frames"),
      force: z.boolean().default(false).describe("Replace a plan that is in --out"),
    }),
    run: async (options, context) =>
      (await onNode()).extractTapVid(options.from, options.out, { ...options, ...context }),
  }),
};
