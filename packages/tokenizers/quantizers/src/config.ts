import { z } from "zod";

export const MAX_BITS = 20;

export const QuantizerConfig = z.strictObject({
  method: z.enum(["vq", "residual", "product", "additive", "fsq", "lfq"]).default("vq").describe("How to quantize"),
  codebooks: z.int().min(1).max(64).default(1).describe("Codes for each vector"),
  bits: z.int().min(1).max(MAX_BITS).default(9).describe("Bits in each code"),
  size: z
    .int()
    .min(2)
    .max(2 ** MAX_BITS)
    .optional()
    .describe("Entries in each codebook, in place of 2^bits"),
  levels: z.array(z.int().min(2)).min(1).optional().describe("FSQ's levels in each dimension, in place of bits"),
  beam: z.int().min(1).max(256).default(8).describe("Candidates that residual and additive search keep; 1 is greedy"),
  trainingBeam: z.int().min(1).optional().describe("A limit on the beam in training, which saves time"),
  gradient: z
    .enum(["straight-through", "nsvq", "rotation"])
    .default("straight-through")
    .describe("How gradients pass the choice of an entry"),
  learning: z.enum(["ema", "gradient"]).default("ema").describe("Entries follow moving averages, or the optimizer"),
  start: z
    .enum(["batch", "kmeans", "uniform"])
    .default("batch")
    .describe("First entries: vectors of the first batch, their k-means, or uniform in ±1/size"),
  restart: z
    .literal([true, false, "videogpt"])
    .default(true)
    .describe(
      "Replace unused entries by vectors of the batch; videogpt replaces all those chosen less than once a step",
    ),
  decay: z.number().min(0).lt(1).default(0.99).describe("What an update keeps of the moving averages"),
  commitment: z.number().min(0).default(0.25).describe("Weight of the loss that pulls vectors to their entries"),
  codebookWeight: z
    .number()
    .min(0)
    .default(1)
    .describe("Weight of the loss that pulls entries to their vectors, when learning by gradient"),
  entropy: z.number().min(0).default(0.1).describe("Weight of the loss that spreads FSQ's and LFQ's codes"),
});

export type QuantizerConfig = z.output<typeof QuantizerConfig>;
export type QuantizerSettings = z.input<typeof QuantizerConfig>;

/** How many values a code can take. */
export function codebookSize({ levels, size, bits }: QuantizerConfig): number {
  return levels?.reduce((a, b) => a * b) ?? size ?? 2 ** bits;
}

/** Whether the method rounds to a fixed grid, and so has no entries. */
export function isScalar({ method }: QuantizerConfig): boolean {
  return method === "fsq" || method === "lfq";
}

/** Whether each codebook takes its own piece of a vector. */
export function cutsVectors({ method }: QuantizerConfig): boolean {
  return method === "vq" || method === "product";
}
