import { DrawSettings } from "@reverie/priors";
import { z } from "zod";

const count = z.int().positive();
const kernel = count.min(3).refine((side) => side % 2 === 1, "expected an odd number");

/** The defaults are the original's. */
export const PixelCnnConfig = z.strictObject({
  width: count.default(64).describe("Channels of the vertical and the horizontal stream"),
  layers: count.default(15).describe("Gated layers"),
  firstKernel: kernel.default(7).describe("Side of the first layer's kernel"),
  kernel: kernel.default(3).describe("Side of the other layers' kernels"),
  headWidth: count.default(512).describe("Channels of the layer before the logits"),
  dropout: z.number().min(0).lt(1).default(0).describe("Dropout of the embedded codes, and before the head"),
  classCond: z.boolean().default(false).describe("Condition on each picture's class"),
  defaultClass: z.string().optional().describe("The class to draw when none is given, instead of a random one"),
  context: z
    .int()
    .nonnegative()
    .default(0)
    .describe("Earlier latent frames that each frame sees; at least 1 where the tokenizer's window has several"),
  sampling: DrawSettings.prefault({}),
});

export type PixelCnnConfig = z.output<typeof PixelCnnConfig>;
export type PixelCnnSettings = z.input<typeof PixelCnnConfig>;

/** In latent frames: those that each frame sees, and a training window that has them at each place of the tokenizer's. */
export function timingOf(config: Pick<PixelCnnConfig, "context">, period: number): { context: number; frames: number } {
  // Frames that are decoded together would not match if each were drawn on its own.
  const context = Math.max(config.context, period > 1 ? 1 : 0);
  return { context, frames: (Math.ceil(context / period) + 1) * period };
}
