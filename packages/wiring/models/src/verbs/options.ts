import { FootageOptions } from "@reverie/media/options";
import { z } from "zod";

export const count = z.int().positive();

/** A path, with the word that stands for it in help. */
export const path = (placeholder: string, description: string): z.ZodString =>
  z.string().describe(description).meta({ placeholder });

const FOOTAGE = "A video, an image, a folder of either, a packed dataset or synth:WORLD";

export const model = path("DIR", "A model's folder, a checkpoint file, a published name or hf:owner/name");
export const data = path("PATH", FOOTAGE);
export const from = path("PATH", FOOTAGE);
export const videoOut = path("PATH", "A .mp4, .webm or .gif file, or without an extension a folder of PNG frames");
export const seed = z.int().default(0).describe("Same seed, same result");
export const force = z.boolean().default(false).describe("Replace a run, a model or a dataset at --out");
export const ranks = count.optional().describe("Share the work among this many processes of this machine, through MPI");
export const ownTokenizer = path("PATH", "Your own tokenizer's module, if the model was trained with one").optional();

/** For every verb that reads footage. What is left out is as in training. */
export const footage = {
  ...FootageOptions.shape,
  strict: z.boolean().default(false).describe("Fail at the first bad file, instead of skipping it"),
};
/** For the verbs that read sound, in place of `data` and `footage`. */
export const soundData = path("PATH", "A sound file, a video, a folder of either, synth:vowels or synth:tunes");
export const soundPart = { start: footage.start, end: footage.end, strict: footage.strict };
export const precision = z
  .enum(["float32", "int8"])
  .default("float32")
  .describe("int8 is faster, and a little less exact");

/** How a prior draws its codes. What is left out is as in the model's settings. */
export const draw = {
  class: z.string().optional().describe("Class to draw, for a model that has classes").meta({ placeholder: "NAME" }),
  temperature: z.number().nonnegative().optional().describe("Lower is steadier; 0 takes the likeliest code"),
  topK: count.optional().describe("Draw from only this many of the likeliest codes"),
  topP: z.number().positive().max(1).optional().describe("Draw from the likeliest codes that hold this probability"),
};

/** What the training loop takes, whatever it trains. */
export const loop = {
  steps: count.optional().describe("Steps in all"),
  minutes: z.number().positive().optional().describe("Wall-clock minutes in all, instead of --steps"),
  batch: count.optional().describe("Samples in a micro-batch"),
  accumulate: count.optional().describe("Micro-batches in a step"),
  seed,
  stopAt: count.optional().describe("Pause after this step").meta({ placeholder: "STEP" }),
  patience: count.optional().describe("Stop after this many validations without a new best"),
  resume: z.boolean().default(false).describe("Go on from the newest checkpoint"),
  resumeStep: z.int().nonnegative().optional().describe("Go on from the checkpoint of this step"),
  force,
  ranks,
  wandb: z.boolean().default(false).describe("At the end, hand the curves and pictures to the wandb program"),
};
