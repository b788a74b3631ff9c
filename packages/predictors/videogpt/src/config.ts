import { InputError } from "@reverie/base";
import type { Tokenizer } from "@reverie/contracts";
import { DrawSettings } from "@reverie/priors";
import { z } from "zod";

const count = z.int().positive();
const rate = z.number().min(0).lt(1);
/** Position encodings give a third of their width to each axis. */
const thirds = count.multipleOf(3, { error: "must be a multiple of 3" });

const Sparse = z.strictObject({
  block: count.default(32).describe("Codes in a block"),
  local: z.int().nonnegative().default(4).describe("Earlier blocks that each block sees, beside those in line with it"),
  layout: z
    .array(z.array(z.literal([0, 1])))
    .optional()
    .describe("Your own layout: a row for each block of queries, with 1 for each block of keys that it sees"),
});

const ResNet = z.strictObject({
  widths: z.tuple([count, count, count, thirds]).default([64, 128, 256, 240]).describe("Channels of each group"),
  depths: z.tuple([count, count, count, count]).default([3, 4, 6, 3]).describe("Blocks in each group"),
});

const Neighbours = z.strictObject({
  frames: z.int().nonnegative().default(0).describe("Earlier latent frames whose nearby codes are inputs; 0 for none"),
  radius: z.int().nonnegative().default(1).describe("Rows and columns on each side that count as nearby"),
  width: count.default(16).describe("Width of the vector that is learned for a nearby code"),
});

/** The defaults are the original's. */
export const VideoGptConfig = z
  .strictObject({
    sequenceLength: count.default(16).describe("Frames in a window; latent frames, for codes without a tokenizer"),
    hiddenDim: thirds.default(576).describe("Width of the transformer"),
    heads: count.default(4).describe("Attention heads"),
    layers: count.default(8).describe("Transformer blocks"),
    dropout: rate.default(0.2).describe("Dropout of each block's branches"),
    clutter: z
      .number()
      .min(0)
      .max(1)
      .default(0)
      .describe("Largest share of a training window's cells moved there from elsewhere"),
    lateWeight: z
      .number()
      .min(0)
      .max(8)
      .default(0)
      .describe("The nth latent frame of a training window counts as n to this power"),
    attnType: z.enum(["full", "sparse"]).default("full").describe("Which earlier codes a code attends to"),
    attnDropout: rate.default(0.3).describe("Dropout of the weights of full attention"),
    sparse: Sparse.prefault({}),
    classCond: z.boolean().default(false).describe("Condition on each clip's class"),
    nCondFrames: z.int().nonnegative().default(0).describe("Opening frames to condition on, through a ResNet"),
    resnet: ResNet.prefault({}),
    neighbours: Neighbours.prefault({}),
    embeddingDim: count.default(64).describe("Width of the embedding that is learned for codes without vectors"),
    sampling: DrawSettings.prefault({}),
  })
  .refine(
    ({ heads, hiddenDim, nCondFrames, resnet }) =>
      heads <= Math.min(hiddenDim, nCondFrames > 0 ? resnet.widths[3] : heads),
    {
      path: ["heads"],
      error: "there are more heads than channels; lower it",
    },
  )
  .refine(({ nCondFrames, sequenceLength }) => nCondFrames < sequenceLength, {
    path: ["nCondFrames"],
    error: "leaves nothing to predict; set it below sequenceLength",
  });

export type VideoGptConfig = z.output<typeof VideoGptConfig>;
export type VideoGptSettings = z.input<typeof VideoGptConfig>;

/** The frames of a window, which must be whole windows of the tokenizer. */
export function windowOf({ sequenceLength }: VideoGptConfig, tokenizer?: Tokenizer): number {
  const window = tokenizer?.spec.window ?? 1;
  const below = sequenceLength - (sequenceLength % window);
  if (below === sequenceLength) return sequenceLength;
  const valid = [below, below + window].filter(Boolean).join(" or ");
  throw new InputError(
    `sequenceLength: the tokenizer's window of ${window} does not divide ${sequenceLength} frames; use ${valid}`,
  );
}
