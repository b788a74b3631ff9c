import { QuantizerConfig } from "@reverie/quantizers";
import { z } from "zod";

/** Features come every 10 ms, and the encoder halves that rate. */
export const CODES_PER_SECOND = 50;
/** MFCCs are taken from this many mel filters. */
export const MFCC_FILTERS = 26;

const width = z.int().min(1).max(8192);

export const FeatureConfig = z
  .strictObject({
    kind: z.enum(["mfcc", "logfbank"]).default("mfcc").describe("Cepstral coefficients, or a log filter bank"),
    filters: z.int().min(2).max(256).default(13).describe("Coefficients or filters in a frame"),
    deltas: z.boolean().default(true).describe("Add the first and second slopes over time"),
  })
  .refine(({ kind, filters }) => kind !== "mfcc" || filters <= MFCC_FILTERS, {
    path: ["filters"],
    error: `mfcc has at most ${MFCC_FILTERS} coefficients; lower it, or set kind to logfbank`,
  });
export type FeatureConfig = z.output<typeof FeatureConfig>;

const WaveNetConfig = z.strictObject({
  layers: z.int().min(1).max(60).default(20).describe("Gated layers"),
  cycle: z.int().min(1).max(14).default(10).describe("Layers after which the dilation starts again at 1"),
  kernel: z.int().min(2).max(8).default(3).describe("Taps of each dilated convolution"),
  width: width.default(768).describe("Channels between the layers"),
  gateWidth: width.default(384).describe("Channels that each gate gives"),
  skipWidth: width.default(256).describe("Channels of the skip path and the head"),
  conditionWidth: width.default(768).describe("Channels that the codes are widened to"),
  dropout: z.number().min(0).lt(1).default(0.05).describe("Share of each layer's input that training drops"),
});
export type WaveNetConfig = z.output<typeof WaveNetConfig>;

/** The defaults are the sizes of VQ-VAE-Speech (Lamothe, 2019). */
export const SpeechConfig = z.strictObject({
  rate: z
    .int()
    .min(4000)
    .max(48_000)
    .multipleOf(100, { error: "expected a multiple of 100, so that a frame is a whole number of samples" })
    .default(16_000)
    .describe("Samples a second"),
  input: FeatureConfig.prefault({}),
  output: FeatureConfig.prefault({}),
  floor: z.number().min(0).default(1e-10).describe("Least energy of a band, which keeps digital silence in range"),
  normalize: z.boolean().default(true).describe("Standardize each feature by its training mean and deviation"),
  width: width.default(768).describe("Channels of the encoder and the feature decoder"),
  innerWidth: width.default(768).describe("Channels inside the decoder's residual units"),
  blocks: z.int().min(0).max(16).default(2).describe("Residual units in each stack"),
  latentWidth: width.default(64).describe("Channels of a vector that is quantized"),
  init: z.enum(["default", "kaiming"]).default("default").describe("How the convolutions' first weights are drawn"),
  quantizer: QuantizerConfig.prefault({ size: 29 }),
  jitter: z.number().min(0).max(1).default(0).describe("Chance that training replaces a code by its neighbour"),
  speakerWidth: z.int().min(0).max(1024).default(0).describe("Channels of a speaker's embedding; 0 for no speakers"),
  decoder: z
    .enum(["deconvolutional", "wavenet"])
    .default("deconvolutional")
    .describe("wavenet adds a decoder of sound"),
  wavenet: WaveNetConfig.prefault({}),
});
export type SpeechConfig = z.output<typeof SpeechConfig>;
export type SpeechSettings = z.input<typeof SpeechConfig>;

export const samplesPerCode = ({ rate }: SpeechConfig): number => rate / CODES_PER_SECOND;

/** A sound that is `codes` codes long has this many frames, the last of them filled up with zeros. */
export const framesOf = (codes: number): number => 2 * codes - 1;

export const columnsOf = ({ filters, deltas }: FeatureConfig): number => (deltas ? 3 : 1) * filters;
