import { gradients, relu, softplus, stopGradient, type Tensor } from "@reverie/tensor";

/** What a discriminator pays for a logit, signed so that the right answer is positive. */
const PENALTIES = {
  hinge: (margin: Tensor): Tensor => relu(margin.neg().add(1)),
  vanilla: (margin: Tensor): Tensor => softplus(margin.neg()),
};

export type AdversarialKind = keyof typeof PENALTIES;

/** From a discriminator's logits for real and for generated samples. */
export function discriminatorLoss(real: Tensor, fake: Tensor, kind: AdversarialKind = "hinge"): Tensor {
  const penalty = PENALTIES[kind];
  return penalty(real).mean().add(penalty(fake.neg()).mean()).mul(0.5);
}

/** From a discriminator's logits for generated samples. */
export function generatorLoss(fake: Tensor): Tensor {
  return fake.mean().neg();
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
