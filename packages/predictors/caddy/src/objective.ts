import { scalar, type Tensor } from "@reverie/tensor";
import type { LossResult } from "@reverie/train";
import { z } from "zod";

const weight = z.number().nonnegative();
const share = z.number().min(0).max(1);
const count = z.int().positive();

const TERMS = {
  reconstruction: weight.describe("Of the pixel error"),
  perceptual: weight.describe("Of the perceptual distance"),
  states: weight.describe("Of the error of the predicted states"),
  mask: weight.describe("Figure network: of the error of the figure's outline"),
  hidden: weight.describe("Pretraining: of the error of the dynamics' output"),
  entropy: weight.describe("Of the entropy of each step's actions"),
  directionKl: weight.describe("Of the directions' divergence from N(0, I)"),
  mutualInformation: weight.describe("Of the information between real and redrawn actions"),
  stateKl: weight.describe("Of the divergence between real and redrawn action states"),
};
export type Weights = Readonly<Record<keyof typeof TERMS, number>>;

const USUAL_WEIGHTS: Weights = {
  reconstruction: 1,
  perceptual: 1,
  states: 0.2,
  mask: 0.5,
  hidden: 1,
  entropy: 0,
  directionKl: 1e-4,
  mutualInformation: 0.15,
  stateKl: 0,
};
const SomeWeights = z.strictObject(TERMS).partial().default({});

/** The `loss` group of a preset. The figure network takes only `weights` and `network`. */
export const LossSettings = z.strictObject({
  weights: SomeWeights,
  pretraining: SomeWeights.describe("Where pretraining's weights differ"),
  network: z
    .union([z.string(), z.array(z.string())])
    .default("gradient")
    .describe('The perceptual distance: "gradient", or the path or hf: name of LPIPS or a ResNet'),
  motion: weight.default(0).describe("Extra weight of what moves, as a multiple of the whole frame's"),
  gumbel: z.enum(["soft", "hard", "off"]).default("soft").describe("How actions are drawn from their probabilities"),
  variations: z.boolean().default(true).describe("Tell the dynamics how a step differs from its action"),
  centroidRate: share.default(0.1).describe("How far a step moves the actions' centroids"),
  jointRate: share.default(0.2).describe("How far a step moves the joint distribution of actions; 1 for no smoothing"),
  marginalWeight: weight.default(1).describe("Of the marginal entropies within the mutual information"),
});
export type LossSettings = z.output<typeof LossSettings>;

export function weightsFor({ weights, pretraining }: LossSettings, isPretraining = false): Weights {
  return { ...USUAL_WEIGHTS, ...weights, ...(isPretraining ? pretraining : {}) };
}

/** The weighted sum of the terms, with each as a metric. */
export function weighted(terms: Partial<Record<keyof Weights, Tensor>>, weights: Weights): LossResult {
  const byName: Readonly<Record<string, number>> = weights;
  const counted = Object.entries(terms).filter(([name]) => byName[name] > 0);
  return { loss: counted.reduce((sum, [name, term]) => sum.add(term.mul(byName[name])), scalar(0)), metrics: terms };
}

const ramp = (value: z.ZodNumber, start: number, end: number, steps: number) =>
  z.strictObject({ start: value.default(start), end: value.default(end), steps: count.default(steps) }).prefault({});

/** The `schedule` group of a preset. Its steps are those of a run of `length`, and scale with the run. */
export const ScheduleSettings = z.strictObject({
  length: count.default(300_000).describe("The run that the steps below refer to"),
  pretraining: z.int().nonnegative().default(1000).describe("Steps of pretraining"),
  frames: ramp(count.min(2), 7, 12, 25_000).describe("Observations in a training clip"),
  context: ramp(count, 6, 6, 16_000).describe("Those of them that the dynamics see for real"),
  temperature: ramp(z.number().positive(), 1, 0.4, 20_000).describe("Of the actions' Gumbel draw"),
});
export type ScheduleSettings = z.output<typeof ScheduleSettings>;

export const longestClip = ({ frames }: ScheduleSettings): number => Math.max(frames.start, frames.end);
