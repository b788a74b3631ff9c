import { command, renderResult } from "@reverie/command";
import { FootageOptions } from "@reverie/media/options";
import { flags } from "@reverie/models/verbs";
import { z } from "zod";

const { path, perceptual, features } = flags;

export const evaluate = command({
  summary: "Compare two sets of videos: PSNR, SSIM, perceptual and Fréchet distances, by horizon",
  options: z.strictObject({
    real: path("PATH", "A video, a folder of frames, a folder of either, a packed dataset or synth:WORLD"),
    generated: path("PATH", "The same; clips are paired with the real ones in natural order"),
    out: path("DIR", "Folder for scores.json and the plots").optional(),
    perceptual,
    features,
    range: z.enum(["signed", "unit", "bytes", "imagenet"]).optional().describe("Values that the .onnx file takes"),
    clipFrames: z.int().positive().optional().describe("Frames in each sample of I3D (default: 16)"),
    given: z.int().nonnegative().default(0).describe("Opening frames that the model was given, and are not scored"),
    frames: z.int().positive().optional().describe("Frames to compare after those (default: all)"),
    split: z.enum(["train", "val", "test"]).optional().describe("Take only this split of the real footage"),
    ...FootageOptions.shape,
  }),
  aliases: { context: "given" },
  async run({ real, generated, out, given: context, ...options }, task) {
    const { compareVideos, writeComparison } = await import("@reverie/metrics/node");
    const comparison = await compareVideos(real, generated, { ...options, context, ...task });
    return { ...comparison, files: out === undefined ? undefined : await writeComparison(out, comparison) };
  },
  render({ scores, baseline, pairs, samples, files }) {
    return renderResult({ ...scores, "last frame repeated": baseline?.scores, pairs, samples, files });
  },
});
