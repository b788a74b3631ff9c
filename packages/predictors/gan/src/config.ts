import { z } from "zod";

const count = z.int().positive();
const belowOne = z.number().min(0).lt(1);

const GeneratorLayer = z.strictObject({
  width: count.describe("Channels that it takes; it gives those of the next layer, or the picture's"),
  stride: z.literal([1, 2]).describe("2 doubles the picture"),
  upsample: z.boolean().default(false).describe("Repeat pixels and convolve, instead of a transposed convolution"),
});

const Fields = z.strictObject({
  image: z.strictObject({ width: count, height: count }),
  grey: z.boolean().default(false).describe("Work on one channel instead of three"),
  noiseWidth: count.default(100).describe("Random numbers that a picture is made from"),
  kernel: z.int().min(2).default(5).describe("Side of every convolution"),
  slope: belowOne.default(0.2).describe("Of the leaky ReLU below zero; 0 gives a plain ReLU"),
  generator: z.strictObject({
    layers: z.array(GeneratorLayer).min(1),
    patch: count.optional().describe("Draw only a square of this side, at a learned place on a plain ground"),
    batchNorm: belowOne.optional().describe("Share of its statistics that batch norm keeps each step; none without it"),
  }),
});

export type GanConfig = z.output<typeof Fields>;
export type GanSettings = z.input<typeof Fields>;

export const CriticConfig = z.strictObject({
  layers: z.array(z.strictObject({ width: count, stride: z.literal([1, 2]) })).min(1),
  dropout: belowOne.default(0).describe("After each layer"),
  batchNorm: belowOne.optional().describe("As the generator's, after each layer but the first"),
});
export type CriticConfig = z.output<typeof CriticConfig>;

/** The factor by which the generator's layers enlarge their first map. */
export function growth({ generator }: Pick<GanConfig, "generator">): number {
  return generator.layers.reduce((product, { stride }) => product * stride, 1);
}

export const GanConfig = Fields.superRefine((config, context) => {
  const step = growth(config);
  const { patch } = config.generator;
  if (patch && config.noiseWidth < 3) {
    context.addIssue({
      code: "custom",
      path: ["noiseWidth"],
      message: "a patch's place takes 2 numbers; use 3 or more",
    });
  }
  for (const [side, length] of Object.entries(patch ? { patch } : config.image)) {
    if (length % step === 0) continue;
    const message = `the generator's stride of ${step} does not divide ${length}; use ${Math.ceil(length / step) * step}`;
    context.addIssue({ code: "custom", path: [patch ? "generator" : "image", side], message });
  }
});
