import { QuantizerConfig } from "@reverie/quantizers";
import { z } from "zod";

const count = z.int().positive();
const weight = z.number().nonnegative();

export const VqGanConfig = z
  .strictObject({
    width: count.describe("Channels of the first layer"),
    multipliers: z.array(count).min(1).max(8).describe("Each level's channels, in widths; each level halves the size"),
    blocks: z.int().nonnegative().describe("Residual blocks on each level of the encoder; the decoder has one more"),
    attention: z.array(z.int().nonnegative()).default([]).describe("Levels with attention, from 0 for the finest"),
    middleAttention: z.boolean().default(true).describe("Attention between the two blocks next to the latents"),
    groups: z.int().nonnegative().default(32).describe("Groups of each group norm; 0 for no norms"),
    fold: count.max(32).default(1).describe("Side of the squares of pixels that are folded into channels first"),
    dropout: z.number().min(0).lt(1).default(0).describe("Dropout inside residual blocks"),
    bottleneck: count.describe("Channels that the encoder ends with and the decoder starts from"),
    latentWidth: count.describe("Width of the vectors that are quantized"),
    quantizer: QuantizerConfig.prefault({}),
  })
  .superRefine(({ width, groups, multipliers, attention, blocks }, context) => {
    const refuse = (field: string, message: string): void =>
      context.addIssue({ code: "custom", path: [field], message });
    if (groups > 0 && width % groups !== 0) {
      refuse("width", `${groups} groups do not divide ${width}; use ${Math.ceil(width / groups) * groups}`);
    }
    if (attention.some((level) => level >= multipliers.length)) {
      refuse("attention", `expected levels from 0 to ${multipliers.length - 1}`);
    }
    if (blocks === 0 && multipliers.some((multiplier) => multiplier !== 1)) {
      refuse("blocks", "only a block can change the width; use at least 1");
    }
  });
export type VqGanConfig = z.output<typeof VqGanConfig>;
export type VqGanSettings = z.input<typeof VqGanConfig>;

export function strideOf({ fold, multipliers }: VqGanConfig): number {
  return fold * 2 ** (multipliers.length - 1);
}

/** The `loss` group of a preset. A term whose weight is 0 is left out, and costs nothing. */
export const LossSettings = z.strictObject({
  perceptual: weight.default(1).describe("Weight of the perceptual term"),
  network: z
    .union([z.string(), z.array(z.string()).min(1)])
    .optional()
    .describe("What measures it: gradient, a checkpoint that holds LPIPS, or a ResNet's path or hf: name"),
  adversarial: weight.default(0.8).describe("The adversarial term's pull on the last layer, as a share of the others'"),
  start: z.number().min(0).max(1).default(0.2).describe("Share of the run before the discriminator starts"),
  kind: z.enum(["hinge", "vanilla"]).default("hinge").describe("The discriminator's loss"),
  discriminator: z
    .strictObject({
      width: count.default(64).describe("Channels of its first layer"),
      layers: count.max(8).default(3).describe("Times that it halves the picture"),
      norm: z.enum(["batch", "activation"]).default("batch").describe("Its norm layers"),
      rate: z.number().positive().optional().describe("Its learning rate; default the autoencoder's"),
    })
    .prefault({}),
});
export type LossSettings = z.output<typeof LossSettings>;
