import { join } from "node:path";
import { InputError } from "@reverie/base/errors";
import { command, renderResult } from "@reverie/command";
import type { DataSummary, SoundSummary } from "@reverie/datasets";
import { PACK_LAYOUTS, PUBLISHED_DATASETS, SOUND_WORLDS, WORLDS } from "@reverie/datasets/names";
import { z } from "zod";
import { count, cuts, flowOptions, flowsOf, force, path, rate, reading, refuseFlags } from "./options.js";

const layout = z
  .enum(PACK_LAYOUTS)
  .optional()
  .describe("Layout to write (default: videogpt for .h5, river for a folder)");

/** Skipped files were listed as they were met. */
function render(summary: DataSummary | SoundSummary): string {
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
  summary: "Write a synthetic world's clips, with their labels",
  positionals: ["world"],
  options: z.strictObject({
    world: z.enum([...WORLDS, ...SOUND_WORLDS]).describe("World to draw or sound"),
    out: z.string().describe("Folder to write"),
    clips: count.default(100).describe("Training clips; val and test each get a tenth as many"),
    frames: count.optional().describe("Frames in each clip (default: 16)"),
    size: count.optional().describe("Width and height in pixels (default: 64)"),
    seconds: z.number().positive().optional().describe("For sound: the length of each clip (default: 4)"),
    rate: rate.describe("For sound: samples a second (default: 16000)"),
    seed: z.int().default(0).describe("Same seed, same clips"),
    force,
  }),
  async run({ world, frames, size, seconds, rate, ...options }, context) {
    const { writeSoundWorld, writeWorld } = await import("@reverie/datasets");
    if (world === "vowels" || world === "tunes") {
      refuseFlags({ frames, size }, `${world} is a world of sound`);
      return writeSoundWorld(world, options.out, { ...options, seconds, rate, ...context });
    }
    refuseFlags({ seconds, rate }, `${world} is a world of pictures`);
    return writeWorld(world, options.out, { ...options, frames, size, ...context });
  },
});

export const prepare = command({
  summary: "Pack your download of a published dataset, with its usual splits",
  positionals: ["dataset", "path"],
  options: z.strictObject({
    dataset: z.enum([...PUBLISHED_DATASETS, "vctk"]).describe("Which dataset it is"),
    path: z.string().describe("Folder that the download was unpacked into"),
    out: z.string().optional().describe("File or folder to write (default: datasets/DATASET.h5, or datasets/vctk)"),
    layout,
    ...reading,
    ...flowOptions,
    rate: rate.describe("For vctk: samples a second (default: 16000)"),
    topDb: z.number().positive().optional().describe("For vctk: cut ends this many dB below the loudest (default: 20)"),
    force,
  }),
  async run({ dataset, rate, topDb, ...options }, context) {
    const { prepareDataset, prepareVctk } = await import("@reverie/datasets");
    if (dataset === "vctk") {
      const { layout, start, end, fps, crop, size, fit, filter, window, flows, flowModel } = options;
      refuseFlags({ layout, start, end, fps, crop, size, fit, filter, window, flows, flowModel }, "it is not for vctk");
      return prepareVctk(options.path, options.out ?? join("datasets", dataset), {
        ...options,
        rate,
        topDb,
        ...context,
      });
    }
    refuseFlags({ rate, topDb }, `${dataset} is footage, not sound`);
    const { layout = "videogpt", out = join("datasets", layout === "videogpt" ? `${dataset}.h5` : dataset) } = options;
    return prepareDataset(dataset, options.path, out, { ...options, flows: flowsOf(options), ...context });
  },
  render,
});
