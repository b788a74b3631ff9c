import { QuantizerConfig } from "@reverie/quantizers";
import { z } from "zod";

const count = z.int().positive();

export const PriorConfig = z
  .strictObject({
    width: count.describe("Numbers at each position"),
    layers: count.describe("Transformer layers"),
    heads: count.describe("Attention heads"),
    context: z.int().min(2).describe("Frames that it looks back over"),
    taps: count.max(64).default(16).describe("Earlier frames that the next one is mixed from"),
    temperature: z.number().nonnegative().default(1).describe("For sampling; lower is steadier"),
    restartBelow: z
      .number()
      .optional()
      .describe("Sampling starts afresh once it falls below this many decibels of the first codebook's size"),
  })
  .refine(({ width, heads }) => width % heads === 0, "the heads do not divide the width; change either");
export type PriorConfig = z.output<typeof PriorConfig>;

export const MusicConfig = z.strictObject({
  sampleRate: count.describe("Samples a second"),
  strides: z.array(count.multipleOf(2)).min(1).describe("Of each layer; a frame has as many samples as their product"),
  width: count.describe("Channels"),
  innerWidth: count.describe("Channels inside a residual unit"),
  latentWidth: count.describe("Numbers in a frame's vector"),
  gain: z.number().positive().default(1).describe("Multiplies the sound on its way in, and divides it on its way out"),
  quantizer: QuantizerConfig.extend({ method: z.literal("residual").default("residual") }),
  prior: PriorConfig.optional().describe("Without one, the model only encodes and decodes"),
});
export type MusicConfig = z.output<typeof MusicConfig>;
export type MusicSettings = z.input<typeof MusicConfig>;

export const hopOf = ({ strides }: MusicConfig): number => strides.reduce((a, b) => a * b);
