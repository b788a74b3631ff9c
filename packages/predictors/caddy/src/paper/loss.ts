import type { PerceptualDistance } from "@reverie/metrics";
import { mse } from "@reverie/nn";
import { logSoftmax, softmax, stopGradient, type Tensor, Variable } from "@reverie/tensor";
import type { LossResult } from "@reverie/train";
import { type LossSettings, weighted, weightsFor } from "../objective.js";
import type { Inferred } from "./actions.js";
import { flatten, rescale } from "./blocks.js";
import { stateOf } from "./encoder.js";
import type { Pass } from "./passes.js";

const LEAST_PROBABILITY = 2.220446e-16;
const VARIANCE_FLOOR = 0.05;

const average = (terms: readonly Tensor[]): Tensor => terms.reduce((sum, term) => sum.add(term)).div(terms.length);

/** The running joint distribution of a step's action in the real clip and in the redrawn one, [K, K]. */
export function jointDistribution(actions: number): Variable {
  return new Variable([actions, actions], { initial: 1 / actions ** 2 });
}

/** The negative mutual information of two labellings, logits [..., K]. It moves `running` as it goes. */
export function mutualInformationLoss(
  real: Tensor,
  redrawn: Tensor,
  running: Variable,
  { jointRate, marginalWeight }: Pick<LossSettings, "jointRate" | "marginalWeight">,
): Tensor {
  const [p, q] = [real, redrawn].map((logits) => softmax(logits).reshape([-1, running.shape[0]]));
  const counts = p.matmul(q, { transposeA: true });
  const symmetric = counts.add(counts.transpose([1, 0]));
  const smoothed = running.mul(1 - jointRate).add(symmetric.div(symmetric.sum()).mul(jointRate));
  running.assign(smoothed);
  const marginals = [1, 0].map((axis) => smoothed.sum(axis, { keepDims: true }));
  const [joint, rows, columns] = [smoothed, ...marginals].map((x) => x.maximum(LEAST_PROBABILITY));
  const information = joint.log().sub(rows.log().add(columns.log()).mul(marginalWeight));
  return joint.mul(information).sum().neg();
}

function stateDivergence(real: Inferred, redrawn: Inferred): Tensor {
  const [mean, variance, other] = [real.stateMean, real.stateVariance, redrawn.stateVariance].map(stopGradient);
  const gap = other.maximum(VARIANCE_FLOOR).add(mean.sub(redrawn.stateMean).square());
  const terms = variance
    .log()
    .sub(other.log())
    .sub(1)
    .add(gap.div(variance.maximum(VARIANCE_FLOOR)));
  return terms.sum(-1).mean().mul(0.5);
}

/** [B, 1, 1, H, W] with a mean of 1: more wherever anything changes during the clip. frames [B, T, 3, H, W] */
function motionWeights(frames: Tensor, extra: number): Tensor {
  const change = frames
    .sub(frames.mean(1, { keepDims: true }))
    .square()
    .mean([1, 2], { keepDims: true })
    .sqrt();
  const weights = change.div(change.mean().add(1e-6)).mul(extra).add(1);
  return weights.div(weights.mean());
}

/** The mean absolute error at each scale, and the perceptual distance over all. */
export function imageLosses(pass: Pass, clip: Tensor, motion: number, distance?: PerceptualDistance) {
  const real = clip.slice(2, 0, 3);
  const targets = pass.frames.map((frames, scale) => rescale(real.slice(1, -frames.shape[1]), 0.5 ** scale));
  const errors = pass.frames.map((frames, scale) => {
    const error = frames.sub(targets[scale]).abs();
    return (motion > 0 ? error.mul(rescale(motionWeights(real, motion), 0.5 ** scale)) : error).mean();
  });
  const perceptual =
    distance && average(pass.frames.map((frames, i) => distance.distance(flatten(frames), flatten(targets[i])).mean()));
  return { errors, perceptual };
}

export interface PaperLossOptions {
  readonly settings: LossSettings;
  readonly joint: Variable;
  readonly perceptual?: PerceptualDistance;
}

/** The losses of either pass over a clip [B, T, 3S, H, W]. */
export function paperLoss(
  pass: Pass,
  clip: Tensor,
  { settings, joint, perceptual: distance }: PaperLossOptions,
): LossResult {
  const { inferred, reinferred, projected } = pass;
  const { logits, mean, variance } = inferred;
  const { errors, perceptual } = imageLosses(pass, clip, settings.motion, distance);
  const terms = {
    reconstruction: average(errors),
    ...(perceptual && { perceptual }),
    states: mse(stateOf(pass.reencoded), stopGradient(stateOf(pass.encoded))),
    ...(projected && { hidden: mse(pass.hidden, stopGradient(projected.slice(1, 1))) }),
    entropy: softmax(logits).mul(logSoftmax(logits)).sum(-1).mean().neg(),
    directionKl: mean.square().add(variance).sub(1).sub(variance.log()).sum(-1).mean().mul(0.5),
    mutualInformation: mutualInformationLoss(logits, reinferred.logits, joint, settings),
    stateKl: stateDivergence(inferred, reinferred),
  };
  return weighted(terms, weightsFor(settings, projected !== undefined));
}
