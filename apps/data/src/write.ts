import { join } from "node:path";
import { InputError } from "@reverie/base/errors";
import { command, renderResult } from "@reverie/command";
import type { DataSummary } from "@reverie/datasets";
import { PACK_LAYOUTS, PUBLISHED_DATASETS, WORLDS } from "@reverie/datasets/names";
import { z } from "zod";
import { count, cuts, flowOptions, flowsOf, force, path, reading } from "./options.js";

const layout = z
  .enum(PACK_LAYOUTS)
  .optional()
  .describe("Layout to write (default videogpt for .h5, river for a folder)");

/** Skipped files were listed as they were met. */
function render(summary: DataSummary): string {
  return renderResult({ ...summary, skipped: summary.skipped?.length });
}

export const frames = command({
  summary: "Write every frame as a numbered PNG file",
  positionals: ["path"],
  options: z.strictObject({
    path: path.optional(),
    out: z.string().describe("Folder to write"),
    layout: z
      .enum(["frames", "caddy"])
      .optional()
      .describe("caddy adds its pickles, and resizes as its converter does"),
    videoDirectory: z.string().optional().describe("In place of PATH; implies --layout caddy"),
    ...reading,
    force,
  }),
  aliases: {
    output_directory: "out",
    target_size: { to: "size", takes: "list", convert: (sides) => sides.join("x") },
    processes: { ignored: "files are decoded on all cores" },
    video_extension: { ignored: "videos of every type are found" },
    output_extension: { ignored: "frames are written as PNG, which loses nothing" },
  },
  async run(
    { videoDirectory, path = videoDirectory, layout = videoDirectory ? "caddy" : "frames", ...options },
    context,
  ) {
    if (!path) throw new InputError("PATH is required: a video, an image, a folder of either or a packed dataset");
    const { extractFrames } = await import("@reverie/datasets");
    return extractFrames(path, options.out, { ...options, layout, ...context });
  },
  render,
});

export const pack = command({
  summary: "Pack footage into HDF5, or into another tool's layout",
  positionals: ["path"],
  options: z.strictObject({
    path: z.array(z.string()).min(1).describe("Videos, images, folders of either, or one packed dataset"),
    out: z.string().describe("File or folder to write"),
    layout,
    ...reading,
    cuts,
    ...flowOptions,
    force,
  }),
  aliases: {
    data_dir: "path",
    out_dir: "out",
    image_size: "size",
    with_flows: "flows",
    extension: { ignored: "frames of every type are found" },
  },
  async run(options, context) {
    const { packDataset } = await import("@reverie/datasets");
    return packDataset(options.path, options.out, { ...options, flows: flowsOf(options), ...context });
  },
  render,
});

export const synth = command({
  summary: "Write a synthetic world's clips, with their flows, masks and labels",
  positionals: ["world"],
  options: z.strictObject({
    world: z.enum(WORLDS).describe("World to draw"),
    out: z.string().describe("Folder to write"),
    clips: count.default(100).describe("Training clips; val and test each get a tenth as many"),
    frames: count.default(16).describe("Frames in each clip"),
    size: count.default(64).describe("Width and height in pixels"),
    seed: z.int().default(0).describe("Same seed, same clips"),
    force,
  }),
  async run(options, context) {
    const { writeWorld } = await import("@reverie/datasets");
    return writeWorld(options.world, options.out, { ...options, ...context });
  },
});

export const prepare = command({
  summary: "Pack your download of a published dataset, with its usual splits",
  positionals: ["dataset", "path"],
  options: z.strictObject({
    dataset: z.enum(PUBLISHED_DATASETS).describe("Which dataset it is"),
    path: z.string().describe("Folder that the download was unpacked into"),
    out: z.string().optional().describe("File or folder to write (default datasets/DATASET.h5)"),
    layout,
    ...reading,
    ...flowOptions,
    force,
  }),
  async run(options, context) {
    const { prepareDataset } = await import("@reverie/datasets");
    const {
      dataset,
      layout = "videogpt",
      out = join("datasets", layout === "videogpt" ? `${dataset}.h5` : dataset),
    } = options;
    return prepareDataset(dataset, options.path, out, { ...options, flows: flowsOf(options), ...context });
  },
  render,
});
