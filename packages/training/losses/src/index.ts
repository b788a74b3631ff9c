export {
  type AdversarialKind,
  type BalanceTerms,
  balanceAdversarial,
  discriminatorLoss,
  generatorLoss,
  gradientPenalty,
  type PenaltyOptions,
} from "./adversarial.js";
export { PatchDiscriminator, type PatchDiscriminatorOptions } from "./discriminator.js";
export { gradientDistance, openPerceptualLoss } from "./perceptual.js";
export { spectralDistance, spectrogram } from "./spectral.js";
