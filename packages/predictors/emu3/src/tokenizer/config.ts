import { QuantizerConfig } from "@reverie/quantizers";
import { z } from "zod";

const count = z.int().positive();

const shared = {
  latentWidth: count.default(4).describe("Width of the vectors that are quantized"),
  quantizer: QuantizerConfig.prefault({}),
};

/** The defaults are the paper's. */
export const CausalConfig = z
  .strictObject({
    architecture: z.literal("causal"),
    width: count.default(256).describe("Channels of the first layer"),
    multipliers: z
      .array(count)
      .min(1)
      .max(8)
      .default([1, 2, 2, 4])
      .describe("Each level's channels, in widths; each level halves the size"),
    blocks: count.default(2).describe("Residual blocks on each level, and in time"),
    attention: z.array(z.int().nonnegative()).default([3]).describe("Levels with attention, from 0 for the finest"),
    heads: count.default(1).describe("Heads of each attention block"),
    groups: count.default(32).describe("Groups of each group norm"),
    fold: count.max(32).default(1).describe("Side of the squares of pixels that are folded into channels first"),
    timeStride: z.literal([1, 2, 4, 8, 16]).default(4).describe("Frames for each latent frame"),
    window: count.default(8).describe("Frames that are encoded together"),
    ...shared,
  })
  .superRefine(({ width, groups, heads, window, timeStride }, context) => {
    const divisions = [
      ["groups", groups, "width", width],
      ["heads", heads, "width", width],
      ["timeStride", timeStride, "window", window],
    ] as const;
    for (const [name, part, field, whole] of divisions) {
      const message = `${name} of ${part} does not divide ${whole}; use ${Math.ceil(whole / part) * part}`;
      if (whole % part !== 0) context.addIssue({ code: "custom", path: [field], message });
    }
  });
export type CausalConfig = z.output<typeof CausalConfig>;

export const SpriteConfig = z.strictObject({
  architecture: z.literal("sprite"),
  size: z.strictObject({ width: count, height: count }).default({ width: 64, height: 64 }).describe("Of a frame"),
  side: count.min(2).default(24).describe("Pixels across the square that holds the moving thing"),
  places: count.max(8).default(2).describe("Places that a pixel is divided into, along each axis"),
  width: count.default(128).describe("Width of the hidden layers"),
  ...shared,
});
export type SpriteConfig = z.output<typeof SpriteConfig>;

export const TokenizerConfig = z.discriminatedUnion("architecture", [CausalConfig, SpriteConfig]);
export type TokenizerConfig = z.output<typeof TokenizerConfig>;
export type TokenizerSettings = z.input<typeof TokenizerConfig>;
