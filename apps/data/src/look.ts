import { basename } from "node:path";
import { command, renderResult } from "@reverie/command";
import { SPLITS } from "@reverie/datasets/names";
import type { Frame } from "@reverie/media";
import { z } from "zod";
import { count, cuts, flowOptions, flowsOf, path, reading } from "./options.js";

/** A preview of hours of footage samples it. */
const PREVIEW_SECONDS = 20;

export const info = command({
  summary: "Check footage or a dataset, and print its size, length and rate as a player shows them",
  positionals: ["path"],
  options: z.strictObject({ path, ...reading, cuts }),
  async run(options, context) {
    const { describeData } = await import("@reverie/datasets");
    return describeData(options.path, { ...options, ...context });
  },
  render: (summary) =>
    renderResult({ ...summary, times: undefined, skipped: summary.skipped?.map(({ message }) => message) }),
});

export const preview = command({
  summary: "Draw a contact sheet of what a model will see",
  positionals: ["path"],
  options: z.strictObject({
    path,
    out: z.string().default("preview.png").describe("A picture with a row for each window, or a video of them"),
    split: z.enum(SPLITS).default("train").describe("Split to show"),
    count: count.max(256).default(8).describe("Windows to show"),
    frames: count.max(256).optional().describe("Frames in each window (default 8, or as many as there are)"),
    skip: z.int().min(0).default(0).describe("Frames left out between those shown"),
    ...reading,
    size: reading.size.prefault(64),
    cuts,
    ...flowOptions,
  }),
  async run(options, context) {
    const { openDataset, previewDataset } = await import("@reverie/datasets");
    const { clipGrid, frameGrid, mediaKind, writeVideo } = await import("@reverie/media");
    const { out } = options;
    const flows = flowsOf(options);
    const dataset = await openDataset(options.path, { ...options, ...context, flows, budgetSeconds: PREVIEW_SECONDS });
    const rows = await previewDataset(dataset, { ...options, flows: Boolean(flows) }).finally(() => dataset.dispose());
    const frames = rows[0].length;
    const sheet = (): Frame => frameGrid(rows.flat(), { columns: frames > 1 ? frames : undefined });
    const picture = mediaKind(basename(out)) === "image" ? sheet() : clipGrid(rows);
    const { width, height } = await writeVideo(out, picture, { fps: dataset.fps, signal: context.signal });
    return { out, rows: rows.length, frames, width, height };
  },
});
