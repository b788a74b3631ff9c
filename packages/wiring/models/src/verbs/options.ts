import { FootageOptions } from "@reverie/media/options";
import { z } from "zod";

const MOST_SAMPLES = 256;

export const count = z.int().positive();
/** How many to make in one batch. */
export const samples = count.max(MOST_SAMPLES);

/** A path, with the word that stands for it in help. */
export const path = (placeholder: string, description: string): z.ZodString =>
  z.string().describe(description).meta({ placeholder });

const FOOTAGE = "A video, an image, a folder of either, a packed dataset or synth:WORLD";

export const model = path("DIR", "A model's folder, a checkpoint file, a published name or hf:owner/name");
export const data = path("PATH", FOOTAGE);
export const from = path("PATH", FOOTAGE);
export const videoOut = path("PATH", "A .mp4, .webm or .gif file, or without an extension a folder of PNG frames");
export const pictureOut = path("PATH", "A .png or .jpg file");
export const walkOut = path("PATH", "A .png or .jpg with a row for each walk, or a video or a folder for frames");
export const howMany = (things: string): z.ZodDefault<z.ZodInt> =>
  samples.default(1).describe(`${things} to make: numbered files, and a grid at --out`);
export const seed = z.int().default(0).describe("Same seed, same result");
export const force = z.boolean().default(false).describe("Replace a run, a model or a dataset at --out");
export const ranks = count.optional().describe("Share the work among this many processes of this machine, through MPI");
export const ownTokenizer = path("PATH", "Your own tokenizer's module, if the model was trained with one").optional();
export const originalConfig = path("FILE", "For an original's checkpoint: its own file of settings").optional();
export const set = z.array(z.string()).optional().describe("Change one setting").meta({ placeholder: "KEY=VALUE" });
export const captions = path(
  "FILE",
  "A CSV file of clips and captions (default: the one in --data, if any)",
).optional();

// For the verbs that score.
export const split = z
  .enum(["train", "val", "test"])
  .default("test")
  .describe("Split to score; a single video's test split is its last tenth");
export const limit = count.optional().describe("Score at most this many windows, spread evenly");
export const given = count.optional().describe("Opening frames that the model sees (default: its own count)");
export const perceptual = z
  .array(z.string())
  .optional()
  .describe("Weights of LPIPS or of a ResNet, such as hf:timm/resnet18.a1_in1k")
  .meta({ placeholder: "NETWORK" });
export const features = path("NETWORK", "A ResNet, I3D or an .onnx file, for a Fréchet distance").optional();

/** For every verb that reads footage. What is left out is as in training. */
export const footage = {
  ...FootageOptions.shape,
  strict: z.boolean().default(false).describe("Fail at the first bad file, instead of skipping it"),
};
/** For the verbs that read sound, in place of `data` and `footage`. */
export const soundData = path("PATH", "A sound file, a video, a folder of either, synth:vowels or synth:tunes");
export const soundPart = { start: footage.start, end: footage.end, strict: footage.strict };
export const soundFrom = path("FILE", "Sound in any format, or a video");
export const soundOut = path("FILE", "A .wav, .flac, .mp3, .ogg, .opus or .m4a file");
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
