import { InputError } from "@reverie/base";
import { z } from "zod";

const count = z.int().positive();

export const ImageSize = z.strictObject({ width: count, height: count });

const Block = z.strictObject({
  width: count.describe("Channels"),
  stride: z.literal([1, 2]).describe("2 halves the picture in the encoder, and doubles it in the decoder"),
});

const Fields = z.strictObject({
  variational: z.boolean().default(true).describe("Draw latents around their mean, and pull them towards N(0, I)"),
  latentWidth: count.describe("Numbers in one latent"),
  image: ImageSize.optional().describe("The picture that one latent holds; without it, latents form a grid"),
  grey: z.boolean().default(false).describe("Work on one channel instead of three"),
  blocks: z.array(Block).min(1).describe("The encoder's convolutions; the decoder mirrors them"),
  batchNorm: z.boolean().default(false).describe("Normalize each block"),
  dropout: z.number().min(0).lt(1).default(0).describe("Dropout after each block"),
  reconstructionWeight: z.number().positive().default(1000).describe("Of the squared error, against the divergence"),
  noise: z.number().nonnegative().default(0).describe("Deviation of the noise to learn to remove, where white is 1"),
});

export type VaeConfig = z.output<typeof Fields>;
export type VaeSettings = z.input<typeof Fields>;

/** The factor by which the convolutions shrink a picture. */
export function shrinkage({ blocks }: Pick<VaeConfig, "blocks">): number {
  return blocks.reduce((product, { stride }) => product * stride, 1);
}

/** One latent for each picture fixes their size. A larger one would come out as a patchwork of unrelated pictures. */
export function requireImageSize({ image }: VaeConfig, { width, height }: z.output<typeof ImageSize>): void {
  if (!image || (image.width === width && image.height === height)) return;
  const own = `${image.width}x${image.height}`;
  throw new InputError(`the model holds a ${own} picture in one latent, but got ${width}x${height}; use size ${own}`);
}

export const VaeConfig = Fields.superRefine(({ image, blocks }, context) => {
  const step = shrinkage({ blocks });
  for (const [side, length] of Object.entries(image ?? {})) {
    if (length % step === 0) continue;
    const message = `the blocks' stride of ${step} does not divide ${length}; use ${Math.ceil(length / step) * step}`;
    context.addIssue({ code: "custom", path: ["image", side], message });
  }
});
