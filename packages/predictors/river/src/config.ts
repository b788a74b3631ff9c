import { z } from "zod";

const count = z.int().positive();

const SOLVERS = ["euler", "midpoint", "rk4"] as const;
export type Solver = (typeof SOLVERS)[number];

/** The transformer's heads, which its weights do not record. */
export const HEADS = 8;

export const Sampling = z.strictObject({
  solver: z.enum(SOLVERS).default("midpoint").describe("rk4 is the original's 3/8 rule"),
  steps: z.int().min(2).default(11).describe("Points of the time grid from noise to frame, both ends included"),
  warmStart: z.number().min(0).lt(1).default(0).describe("Start this far along, from the last frame with noise"),
  pastHorizon: z
    .union([count, z.literal(-1)])
    .optional()
    .describe("Past frames to draw on; -1 for all (default: as many as in training)"),
  detail: z
    .number()
    .nonnegative()
    .default(0)
    .describe("Keep the opening's detail where a frame has changed by less than about this; 0 for nowhere"),
});
export type Sampling = z.output<typeof Sampling>;

/** The original's sampling: 396 evaluations a frame. */
export const PUBLISHED_SAMPLING: Sampling = { solver: "rk4", steps: 100, warmStart: 0, pastHorizon: -1, detail: 0 };

export const RiverConfig = z.strictObject({
  architecture: z
    .enum(["transformer", "convolution"])
    .default("transformer")
    .describe("The original's regressor, or a small one that learns in minutes"),
  width: count.multipleOf(HEADS).default(768).describe("Features of each latent position"),
  depth: z.int().nonnegative().default(4).describe("Layers on either side of the middle, joined by skips"),
  midDepth: count.default(5).describe("Middle layers; all the layers of the convolutional regressor"),
  outNorm: z.enum(["ln", "bn"]).default("ln").describe("The norm before the transformer's last convolution"),
  dropout: z.number().min(0).lt(1).default(0.05).describe("Dropout in the transformer's layers"),
  sigma: z.number().min(0).lt(1).default(1e-7).describe("The noise that is left at the end of the path"),
  standardize: z
    .boolean()
    .default(false)
    .describe("Subtract the mean frame's latent, and bring each channel to a deviation of 1"),
  conditionNoise: z
    .number()
    .nonnegative()
    .default(0)
    .describe("Most noise on the past frames in training, which teaches it to repair its own errors"),
  conditionFade: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .describe("Most fading of the past frames towards the mean frame in training, against things fading away"),
  sequenceLength: z.int().min(3).default(16).describe("Frames of a training clip"),
  skipFrames: z.int().nonnegative().default(0).describe("Frames of the footage left out between two of the model's"),
  givenFrames: count.default(1).describe("Opening frames that sampling and scoring take"),
  sampling: Sampling.prefault({}),
});
export type RiverConfig = z.output<typeof RiverConfig>;
export type RiverSettings = z.input<typeof RiverConfig>;

/** The frames of footage that `frames` of a model's span. */
export const spanOf = ({ sequenceLength, skipFrames }: RiverConfig, frames = sequenceLength): number =>
  (frames - 1) * (skipFrames + 1) + 1;
