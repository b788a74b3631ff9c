import { z } from "zod";

const count = z.int().positive();

const Sprite = z.strictObject({
  kind: z.literal("sprite"),
  width: count.default(128).describe("Units in each hidden layer"),
  share: z.number().min(0.1).max(1).default(0.375).describe("The sprite's side, as a share of the frame's shorter one"),
});

const Convolutional = z.strictObject({
  kind: z.literal("convolutional"),
  widths: z.array(count).min(1).describe("The generator's channels, coarsest first; the discriminator mirrors them"),
});

export const TextToVideoConfig = z.strictObject({
  frames: z.int().min(2).describe("Frames in a clip"),
  size: z.strictObject({ width: z.int().min(8), height: z.int().min(8) }).describe("Of a frame"),
  noiseWidth: z.int().min(4).describe("Random numbers that a clip is made from"),
  textWidth: z.int().min(2).describe("Numbers that a word or a sentence becomes"),
  network: z.discriminatedUnion("kind", [Sprite, Convolutional]),
});
export type TextToVideoConfig = z.output<typeof TextToVideoConfig>;
export type TextToVideoSettings = z.input<typeof TextToVideoConfig>;
export type SpriteConfig = TextToVideoConfig & { readonly network: z.output<typeof Sprite> };
export type ConvolutionalConfig = TextToVideoConfig & { readonly network: z.output<typeof Convolutional> };

/** What a model keeps of its training captions. */
export const Language = z.object({
  /** A word's place here is its row of the embedding. */
  words: z.array(z.string()).min(1),
  /** Distinct training captions, the commonest first. */
  examples: z.array(z.string()).default([]),
  /** Captions that were kept out of training on purpose. */
  heldOut: z.array(z.string()).default([]),
});
export type Language = z.output<typeof Language>;
