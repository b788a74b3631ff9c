import { DrawSettings } from "@reverie/priors";
import { z } from "zod";

const count = z.int().positive();

/** Limits on the size of pictures, for a model that was trained at many sizes. */
const Pictures = z.strictObject({
  leastPixels: count.default(512 ** 2).describe("A smaller image is enlarged before it is read"),
  mostPixels: count.default(1024 ** 2).describe("A larger image is reduced before it is read"),
  area: count.default(720 ** 2).describe("Pixels in a new image"),
});
export type Pictures = z.output<typeof Pictures>;

const Sampling = DrawSettings.extend({
  guidance: z.number().nonnegative().default(3).describe("Strength of classifier-free guidance; 1 for none"),
});

/** The defaults are the paper's. */
export const Emu3Config = z
  .strictObject({
    width: count.default(4096).describe("Width of the residual stream"),
    innerWidth: count.default(14336).describe("Width inside each gated layer"),
    layers: count.default(32).describe("Decoder layers"),
    heads: count.default(32).describe("Query heads"),
    keyHeads: count.default(8).describe("Heads of keys and values"),
    headWidth: count.optional().describe("Default: width / heads"),
    context: count.default(9216).describe("Most tokens in a sequence"),
    rotaryBase: z.number().positive().default(1e6).describe("Base of the rotary positions' frequencies"),
    epsilon: z.number().positive().default(1e-5).describe("Added inside each norm"),
    attentionBias: z.boolean().default(false).describe("Whether attention's linear maps have biases"),
    innerBias: z.boolean().default(false).describe("Whether the gated layers have biases"),
    tied: z.boolean().default(false).describe("The last layer shares the embedding's weights"),
    dropout: z.number().min(0).lt(1).default(0).describe("Dropout of attention weights and of both branches"),
    frames: count.default(1).describe("Frames in a clip; 1 for a model of images alone"),
    repeat: z
      .boolean()
      .optional()
      .describe("Show each code's place in the frame before, and learn the odds of repeating it"),
    pictures: Pictures.prefault({}),
    sampling: Sampling.prefault({}),
  })
  .superRefine((config, context) => {
    const { heads, keyHeads, width } = config;
    if (heads % keyHeads !== 0) {
      context.addIssue({
        code: "custom",
        path: ["keyHeads"],
        message: `${keyHeads} does not divide ${heads} heads; use 1 or ${heads}`,
      });
    }
    if (headWidthOf(config) % 2 === 0) return;
    const [field, remedy] = config.headWidth
      ? ["headWidth", config.headWidth + 1]
      : ["width", Math.ceil(width / heads / 2) * heads * 2];
    context.addIssue({ code: "custom", path: [field], message: `each head needs an even width; use ${remedy}` });
  });
export type Emu3Config = z.output<typeof Emu3Config>;
export type Emu3Settings = z.input<typeof Emu3Config>;

export function headWidthOf(config: { width: number; heads: number; headWidth?: number }): number {
  return config.headWidth ?? config.width / config.heads;
}
