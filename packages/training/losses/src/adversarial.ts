import { gradients, type Key, relu, softplus, stopGradient, type Tensor, uniform } from "@reverie/tensor";

/** What a discriminator pays for a logit, signed so that the right answer is positive. */
const PENALTIES = {
  hinge: (margin: Tensor): Tensor => relu(margin.neg().add(1)),
  vanilla: (margin: Tensor): Tensor => softplus(margin.neg()),
  wasserstein: (margin: Tensor): Tensor => margin.neg(),
};

export type AdversarialKind = keyof typeof PENALTIES;

/** From a discriminator's logits for real and for generated samples. */
export function discriminatorLoss(real: Tensor, fake: Tensor, kind: AdversarialKind = "hinge"): Tensor {
  const penalty = PENALTIES[kind];
  return penalty(real).mean().add(penalty(fake.neg()).mean()).mul(0.5);
}

/** From a discriminator's logits for generated samples. "vanilla" is the non-saturating cross-entropy. */
export function generatorLoss(fake: Tensor, kind: AdversarialKind = "hinge"): Tensor {
  return kind === "vanilla" ? PENALTIES.vanilla(fake).mean() : fake.mean().neg();
}

/** Keeps the norm's derivative finite where a critic is flat. */
const LEAST_SQUARED_SLOPE = 1e-12;

export interface PenaltyOptions {
  /** Draws each sample's point between its real and its fake. */
  readonly key: Key;
  /** The slope that costs nothing: 1 (Gulrajani et al., 2017, the default) or 0 (Thanh-Tung et al., 2019). */
  readonly target?: number;
}

/**
 * The mean of (‖∇critic‖ − target)² at random points between real and fake samples [B, ...]. The critic must score
 * each sample on its own, so it may have no batch norm.
 */
export function gradientPenalty(
  critic: (samples: Tensor) => Tensor,
  real: Tensor,
  fake: Tensor,
  { key, target = 1 }: PenaltyOptions,
): Tensor {
  const [count, ...others] = real.shape;
  const share = uniform(key, [count]).reshape([count, ...others.map(() => 1)]);
  const between = stopGradient(fake.add(real.sub(fake).mul(share)));
  const [slope] = gradients(critic(between).sum(), [between]);
  const norm = slope.reshape([count, -1]).square().sum(1).add(LEAST_SQUARED_SLOPE).sqrt();
  return norm.sub(target).square().mean();
}

export interface BalanceTerms {
  /** Two scalar losses that depend on the generator only through its `output`. */
  readonly reconstruction: Tensor;
  readonly adversarial: Tensor;
  readonly output: Tensor;
  /** The weight of the generator's last layer. */
  readonly lastLayer: Tensor;
  /** How hard the adversarial term pulls on that layer, as a share of the other's pull. */
  readonly share: number;
}

/** reconstruction + weight·adversarial, with the adaptive weight of Esser et al. (2021), which has no gradient. */
export function balanceAdversarial(terms: BalanceTerms): { loss: Tensor; weight: Tensor } {
  const { reconstruction, adversarial, output, lastLayer, share } = terms;
  const [faithful, realistic] = [reconstruction, adversarial].map((loss) => gradients(loss, [output])[0]);
  const pull = (slope: Tensor): Tensor => gradients(output, [lastLayer], slope)[0].square().sum().sqrt();
  const weight = stopGradient(pull(faithful).div(pull(realistic).add(1e-4)).minimum(1e4).mul(share));
  // Zero in value, this hands on the slopes found above, which saves a second backward pass through both losses.
  const carrier = output.mul(stopGradient(faithful.add(realistic.mul(weight)))).sum();
  const value = stopGradient(reconstruction.add(adversarial.mul(weight)));
  return { loss: value.add(carrier.sub(stopGradient(carrier))), weight };
}
