import { DrawSettings } from "@reverie/priors";
import { QuantizerConfig } from "@reverie/quantizers";
import { z } from "zod";

const count = z.int().positive();
const index = z.int().nonnegative();
const positive = z.number().positive();

/** Stacks of dilated residual convolutions. */
const ResnetConfig = z.strictObject({
  width: count.describe("Channels"),
  depth: count.max(32).describe("Residual units in a stack"),
  growth: count.default(3).describe("Each unit's dilation is this many times the last one's"),
  cycle: count.optional().describe("The dilation starts again at 1 after this many units"),
  innerMultiplier: positive.default(1).describe("A unit's inner width, as a multiple of the width"),
  resScale: z.boolean().default(false).describe("Divide each unit's output by the root of the depth"),
});
export type ResnetConfig = z.output<typeof ResnetConfig>;

const LevelConfig = z.strictObject({
  stride: count.multipleOf(2).describe("Of each strided convolution"),
  downs: count.max(16).describe("Strided convolutions that this level adds to the one below"),
  multiplier: count.default(1).describe("Multiplies the width and the depth of this level's autoencoder"),
});
export type LevelConfig = z.output<typeof LevelConfig>;

export const VqVaeConfig = ResnetConfig.extend({
  levels: z.array(LevelConfig).length(3).describe("The finest first"),
  latentWidth: count.describe("Numbers in a code's vector"),
  gain: positive.default(1).describe("Multiplies the sound on its way in, and divides it on its way out"),
  quantizer: QuantizerConfig.refine(
    ({ codebooks }) => codebooks === 1,
    "each level has one codebook; set codebooks to 1",
  ),
});
export type VqVaeConfig = z.output<typeof VqVaeConfig>;

const AttentionKind = z.enum(["row", "column", "previous-row", "dense", "prime", "cross"]);
export type AttentionKind = z.output<typeof AttentionKind>;

const StackConfig = z.strictObject({
  width: count.describe("Numbers at each position"),
  layers: count.max(1000).describe("Transformer layers"),
  heads: count.describe("Attention heads"),
  blocks: count.describe("Rows that the context is cut into"),
  pattern: z
    .union([z.enum(["factored", "factored-prime", "factored-cross"]), z.array(AttentionKind).min(1)])
    .default("factored")
    .describe("Each layer's kind of attention: a published pattern, or a list that repeats"),
  attentionMultiplier: positive.default(0.25).describe("Attention's width, as a multiple of the width"),
  mlpMultiplier: positive.default(1).describe("The feed-forward width, as a multiple of the width"),
  resScale: z.boolean().default(false).describe("Divide each layer's output by the number of layers"),
  initScale: positive.default(1).describe("First weights have a deviation of 0.02 times this"),
});
export type StackConfig = z.output<typeof StackConfig>;

const LabelsConfig = z.strictObject({
  artists: count.describe("Rows of the table of artists; the first is the unknown one"),
  genres: count.describe("Rows of the table of genres; the first is the unknown one"),
  slots: count.default(1).describe("Genres that a song can have"),
  spelling: z.enum(["v2", "v3"]).default("v3").describe("How names are looked up: v3 by lower case, v2 word by word"),
  everywhere: z.boolean().default(false).describe("Add the labels at every position, and not only the first"),
});
export type LabelsConfig = z.output<typeof LabelsConfig>;

const TimingConfig = z
  .strictObject({
    bins: count.describe("Rows of each table of times"),
    shortest: z.number().nonnegative().describe("Seconds in the shortest song"),
    longest: positive.describe("Songs are shorter than this many seconds"),
  })
  .refine(({ shortest, longest }) => shortest < longest, "the shortest song must be shorter than the longest");
export type TimingConfig = z.output<typeof TimingConfig>;

const LyricsConfig = z.strictObject({
  length: count.describe("Characters that a window sees"),
  vocabulary: count.default(79).describe("Ids of characters, with 0 for none"),
  encoder: StackConfig.optional().describe("A stack of their own; without one, lyrics come before the music"),
  lossFraction: z.number().nonnegative().default(0.4).describe("Weight of predicting a character, against a code's"),
  alignment: z.strictObject({ layer: index, head: index }).optional().describe("The head that follows the lyrics"),
});
export type LyricsConfig = z.output<typeof LyricsConfig>;

export const PriorConfig = StackConfig.extend({
  context: count.describe("Codes in a window"),
  hopFraction: positive.max(1).default(0.5).describe("Share of a window by which sampling moves on"),
  untied: z.boolean().default(false).describe("An output matrix of its own, and no second addition of the conditions"),
  labels: LabelsConfig.optional(),
  timing: TimingConfig.optional(),
  lyrics: LyricsConfig.optional(),
  conditioner: ResnetConfig.optional().describe("Of an upsampler: stretches the codes of the level above"),
  sampling: DrawSettings.default({ temperature: 0.98 }),
});
export type PriorConfig = z.output<typeof PriorConfig>;

export const JukeboxConfig = z.strictObject({
  sampleRate: count.describe("Samples a second"),
  vqvae: VqVaeConfig,
  priors: z
    .strictObject({ top: PriorConfig.optional(), middle: PriorConfig.optional(), bottom: PriorConfig.optional() })
    .refine(({ top, middle, bottom }) => (top || !middle) && (middle || !bottom), "each prior needs the one above it")
    .default({}),
});
export type JukeboxConfig = z.output<typeof JukeboxConfig>;
export type JukeboxSettings = z.input<typeof JukeboxConfig>;

/** The levels in the order in which they are sampled. The VQ-VAE numbers them the other way, from the finest. */
export const LEVELS = ["top", "middle", "bottom"] as const;
export type Level = (typeof LEVELS)[number];
export const numberOf = (level: Level): number => LEVELS.length - 1 - LEVELS.indexOf(level);

export const factorOf = ({ stride, downs }: Pick<LevelConfig, "stride" | "downs">): number => stride ** downs;

/** Samples in one code of a level, where 0 is the finest. */
export function hopOf({ levels }: VqVaeConfig, level: number): number {
  return levels.slice(0, level + 1).reduce((hop, each) => hop * factorOf(each), 1);
}

const FACTORED = ["row", "column", "previous-row"] as const;

export function attentionKind({ pattern }: StackConfig, layer: number): AttentionKind {
  if (typeof pattern !== "string") return pattern[layer % pattern.length];
  if (pattern === "factored-prime" && layer % 16 === 15) return layer % 3 === 2 ? "dense" : "prime";
  if (pattern !== "factored-cross") return FACTORED[layer % 3];
  // The first nine layers have no cross-attention; after them every tenth has.
  const place = layer % 79 < 9 ? layer % 79 : ((layer % 79) - 9) % 10;
  return place === 9 ? "cross" : FACTORED[place % 3];
}
