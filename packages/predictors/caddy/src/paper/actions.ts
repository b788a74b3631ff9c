import { Linear, type Mode } from "@reverie/nn";
import {
  type Key,
  logSoftmax,
  normal,
  oneHot,
  softmax,
  stopGradient,
  type Tensor,
  uniform,
  Variable,
  where,
} from "@reverie/tensor";
import type { PaperConfig } from "../config.js";
import { overTime, Residual } from "./blocks.js";
import { attentionOf, stateOf } from "./encoder.js";

/** Keeps roots and logarithms of a variance finite. */
const LEAST_VARIANCE = 1e-12;
const LEAST_MASS = 1e-12;

export type Inferred = {
  /** The Gaussian of each observation's action state, [B, T, D]. */
  readonly stateMean: Tensor;
  readonly stateVariance: Tensor;
  /** The Gaussian of each step's direction, and a draw from it, [B, T − 1, D]. */
  readonly mean: Tensor;
  readonly variance: Tensor;
  readonly directions: Tensor;
  /** [B, T − 1, K] */
  readonly logits: Tensor;
};

export class ActionNetwork {
  readonly residuals: Residual[];
  readonly mean_fc: Linear;
  readonly variance_fc: Linear;
  readonly final_fc: Linear;

  constructor({ encoder: [, , state], actionDim }: PaperConfig, actions: number, key: Key) {
    const width = 2 * state;
    this.residuals = [new Residual(state, width, 2, key.fold(0)), new Residual(width, width, 1, key.fold(1))];
    this.mean_fc = new Linear(width, actionDim, {}, key.fold("mean"));
    this.variance_fc = new Linear(width, actionDim, {}, key.fold("variance"));
    this.final_fc = new Linear(actionDim, actions, {}, key.fold("final"));
  }

  /** encoded [B, T, C + 1, h, w]. Without a `key`, the directions are their means. */
  forward(encoded: Tensor, key?: Key, mode?: Mode): Inferred {
    const features = overTime(stateOf(encoded).mul(attentionOf(encoded)), (attended) =>
      this.residuals.reduce((x, block) => block.forward(x, mode), attended).mean([2, 3]),
    );
    const stateMean = this.mean_fc.forward(features);
    const stateVariance = this.variance_fc.forward(features).abs().maximum(LEAST_VARIANCE);
    const mean = stateMean.slice(1, 1).sub(stateMean.slice(1, 0, -1));
    const variance = stateVariance.slice(1, 1).add(stateVariance.slice(1, 0, -1));
    const directions = key ? mean.add(normal(key, mean.shape).mul(variance.sqrt())) : mean;
    return { stateMean, stateVariance, mean, variance, directions, logits: this.final_fc.forward(directions) };
  }
}

/** A differentiable draw of one action (Jang et al., 2017). logits [..., K] -> [..., K] */
export function drawActions(logits: Tensor, gumbel: "soft" | "hard" | "off", temperature: Tensor, key: Key): Tensor {
  if (gumbel === "off") return softmax(logits);
  const noise = uniform(key, logits.shape).log().neg().log().neg();
  const soft = softmax(logSoftmax(logits).add(noise).div(temperature));
  if (gumbel === "soft") return soft;
  return soft.add(stopGradient(oneHot(soft.argmax(-1), logits.shape[logits.rank - 1]).sub(soft)));
}

export class Centroids {
  /** [K, D] */
  readonly estimated_centroids: Variable;

  constructor(actions: number, dimensions: number, key: Key) {
    const random = key.random();
    const initial = (length: number): Float32Array => Float32Array.from({ length }, () => random.normal());
    this.estimated_centroids = new Variable([actions, dimensions], { initial });
  }

  /** Moves each centroid towards the mean direction of its action. One that no step has stays. */
  follow({ logits, mean }: Inferred, rate: number): void {
    const centroids = this.estimated_centroids;
    const [actions, dimensions] = centroids.shape;
    const shares = softmax(logits).reshape([-1, actions]);
    const mass = shares.sum(0).reshape([actions, 1]);
    const found = shares.matmul(mean.reshape([-1, dimensions]), { transposeA: true }).div(mass.maximum(LEAST_MASS));
    centroids.assign(where(mass.gt(LEAST_MASS), centroids.add(found.sub(centroids).mul(rate)), centroids));
  }
}
