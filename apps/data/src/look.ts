import { basename } from "node:path";
import { InputError } from "@reverie/base/errors";
import { command, renderResult } from "@reverie/command";
import { SPLITS } from "@reverie/datasets/names";
import type { Frame } from "@reverie/media";
import { z } from "zod";
import { count, cuts, flowOptions, flowsOf, listening, path, reading, refuseFlags } from "./options.js";

/** A preview of hours of footage samples it. */
const PREVIEW_SECONDS = 20;

const anyPath = path.describe("A video, an image, a sound, a folder of them, a packed dataset or synth:WORLD");

/** Whether a command is about sound. Flags for the other kind of data are refused. */
async function isAboutSound({
  path,
  sound,
  rate,
  seconds,
  ...footage
}: { path: string; sound?: boolean } & Readonly<Record<string, unknown>>): Promise<boolean> {
  const { holdsSound } = await import("@reverie/datasets");
  const { fps, crop, size, fit, filter, window, frames, cuts, flows, flowModel } = footage;
  const isSound = sound ?? (await holdsSound(path));
  if (isSound)
    refuseFlags({ fps, crop, size, fit, filter, window, frames, cuts, flows, flowModel }, `${path} is read as sound`);
  else refuseFlags({ rate, seconds }, `${path} is read as footage unless you add --sound`);
  return isSound;
}

export const info = command({
  summary: "Check footage, sound or a dataset, and print its size, length and rate as a player shows them",
  positionals: ["path"],
  options: z.strictObject({ path: anyPath, ...reading, cuts, ...listening }),
  async run(options, context) {
    const { describeData, describeSounds } = await import("@reverie/datasets");
    const describe = (await isAboutSound(options)) ? describeSounds : describeData;
    return describe(options.path, { ...options, ...context });
  },
  render: (summary) =>
    renderResult({ ...summary, times: undefined, skipped: summary.skipped?.map(({ message }) => message) }),
});

export const preview = command({
  summary: "Draw a contact sheet of what a model will see",
  positionals: ["path"],
  options: z.strictObject({
    path: anyPath,
    out: z.string().default("preview.png").describe("A picture with a row for each window, or a video of them"),
    split: z.enum(SPLITS).default("train").describe("Split to show"),
    count: count.max(256).default(8).describe("Windows to show"),
    frames: count.max(256).optional().describe("Frames in each window (default: 8, or as many as there are)"),
    skip: z.int().min(0).default(0).describe("Frames left out between those shown"),
    ...reading,
    size: reading.size.describe("Size to scale to, as N or WxH (default: 64)"),
    cuts,
    ...flowOptions,
    ...listening,
    seconds: z.number().positive().max(600).optional().describe("For sound: the length of each window (default: 4)"),
  }),
  async run(options, context) {
    const { openDataset, openSounds, previewDataset, previewSounds } = await import("@reverie/datasets");
    const { clipGrid, frameGrid, mediaKind, writeVideo } = await import("@reverie/media");
    const { out, size = 64, seconds = 4 } = options;
    if (await isAboutSound(options)) {
      if (mediaKind(basename(out)) !== "image") throw new InputError(`${out}: spectrograms are a picture; name a .png`);
      const sounds = await openSounds(options.path, { ...options, ...context });
      const rows = previewSounds(sounds, { ...options, seconds });
      const { width, height } = await writeVideo(out, frameGrid(rows, { columns: 1 }), { signal: context.signal });
      return { out, rows: rows.length, width, height };
    }
    const flows = flowsOf(options);
    const dataset = await openDataset(options.path, {
      ...options,
      ...context,
      size,
      flows,
      budgetSeconds: PREVIEW_SECONDS,
    });
    const rows = await previewDataset(dataset, { ...options, flows: Boolean(flows) }).finally(() => dataset.dispose());
    const frames = rows[0].length;
    const sheet = (): Frame => frameGrid(rows.flat(), { columns: frames > 1 ? frames : undefined });
    const picture = mediaKind(basename(out)) === "image" ? sheet() : clipGrid(rows);
    const { width, height } = await writeVideo(out, picture, { fps: dataset.fps, signal: context.signal });
    return { out, rows: rows.length, frames, width, height };
  },
});
