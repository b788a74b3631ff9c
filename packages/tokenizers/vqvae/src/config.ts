import type { Extent } from "@reverie/contracts";
import { QuantizerConfig } from "@reverie/quantizers";
import { z } from "zod";

const count = z.int().positive();
const factor = count.max(64).refine((n) => Number.isInteger(Math.log2(n)), "expected 1, 2, 4, 8, 16, 32 or 64");
const imageStride = factor.min(2).describe("Pixels across one position of the latent grid");

const shared = {
  latentWidth: count.describe("Width of the vectors that are quantized"),
  quantizer: QuantizerConfig.prefault({}),
  variance: z.number().positive().default(0.24).describe("Divides the squared error of pixels in [-1, 1] in the loss"),
};

export const VideoConfig = z
  .strictObject({
    architecture: z.literal("video"),
    width: count.min(2).multipleOf(2).describe("Channels of the hidden layers"),
    blocks: z.int().nonnegative().describe("Residual blocks in the encoder, and in the decoder"),
    stride: z
      .tuple([factor, factor, factor])
      .refine((stride) => stride.some((n) => n > 1), "expected a stride of at least 2 along one axis")
      .describe("Frames, rows and columns of one position of the latent grid"),
    window: count.describe("Frames that are encoded together"),
    attention: z.boolean().default(true).describe("End each residual block with axial attention"),
    trim: z.boolean().default(false).describe("Leave out the kernel taps that only ever meet a short window's padding"),
    ...shared,
  })
  .superRefine(({ stride: [frames], window }, context) => {
    if (window % frames === 0) return;
    const valid = Math.ceil(window / frames) * frames;
    const message = `the time stride of ${frames} does not divide ${window}; use --set window=${valid}`;
    context.addIssue({ code: "custom", path: ["window"], message });
  });

export const ImageConfig = z.strictObject({
  architecture: z.literal("image"),
  width: count.min(2).describe("Channels of the hidden layers"),
  innerWidth: count.describe("Channels inside the residual block"),
  blocks: count.describe("Times that the residual block is applied"),
  local: z.boolean().default(false).describe("Let each code depend on its own pixels only, which a prior finds easier"),
  stride: imageStride,
  ...shared,
});

export const RiverConfig = z.strictObject({
  architecture: z.literal("river"),
  width: count.describe("Channels at full resolution; they double as the resolution halves"),
  stride: imageStride,
  ...shared,
});

export const VqVaeConfig = z.discriminatedUnion("architecture", [VideoConfig, ImageConfig, RiverConfig]);
export type VqVaeConfig = z.output<typeof VqVaeConfig>;
export type VqVaeSettings = z.input<typeof VqVaeConfig>;

export type Architecture = VqVaeConfig["architecture"];
export type ConfigOf<Name extends Architecture> = Extract<VqVaeConfig, { architecture: Name }>;

export function geometryOf(config: VqVaeConfig): { stride: Extent; window: number } {
  if (config.architecture === "video") return { stride: config.stride, window: config.window };
  return { stride: [1, config.stride, config.stride], window: 1 };
}
