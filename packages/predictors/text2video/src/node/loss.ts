import { discriminatorLoss, generatorLoss, gradientPenalty } from "@reverie/losses";
import { crossEntropy } from "@reverie/nn";
import { arange, normal, stopGradient, type Tensor } from "@reverie/tensor";
import type { Objective } from "@reverie/train";
import type { TextToVideo } from "../model.js";
import type { Discriminator } from "../network/discriminator.js";
import type { LossSettings } from "./presets.js";

export interface CaptionedBatch {
  /** [B, 3, T, H, W] */
  readonly video: Tensor;
  /** int32 [B, L] */
  readonly tokens: Tensor;
}

const total = (terms: readonly Tensor[]): Tensor => terms.reduce((a, b) => a.add(b));

/** Each clip must pick its own sentence from those of the batch (Zhang et al., 2021). */
const mismatch = (fits: Tensor): Tensor => crossEntropy(fits, arange(fits.shape[0])).mean();

/** The text encoder learns with the discriminator, from real clips, so the generator cannot bend what words mean. */
export function adversaries(
  { network, config }: TextToVideo,
  discriminator: Discriminator,
  { penalty, matching, discriminatorRate }: LossSettings,
): Objective<CaptionedBatch>[] {
  const { optics, judges } = discriminator;
  const generating: Objective<CaptionedBatch> = {
    parameters: network.generator,
    adamOnly: /^heads\./,
    loss({ tokens }, { key }) {
      const text = stopGradient(network.text.forward(tokens));
      const views = optics.views(network.generator.forward(normal(key, [tokens.shape[0], config.noiseWidth]), text));
      const verdicts = judges.map((judge, i) => judge.forward(views[i], text));
      const fooling = total(verdicts.map(({ logits }) => generatorLoss(logits, "vanilla")));
      const misfit = total(verdicts.map(({ fits }) => mismatch(fits)));
      const outputs = Object.fromEntries(views.entries());
      return { loss: fooling.add(misfit.mul(matching)), metrics: { fooling, mismatch: misfit }, outputs };
    },
  };
  const judging: Objective<CaptionedBatch> = {
    name: "discriminator",
    parameters: { text: network.text, discriminator },
    adamOnly: /embedding/,
    settings: { rate: discriminatorRate },
    loss({ video, tokens }, { key, outputs }) {
      const text = network.text.forward(tokens);
      const terms = optics.views(video).map((view, i) => {
        const score = (x: Tensor): Tensor => judges[i].forward(x, text).logits;
        const { logits, fits } = judges[i].forward(view, text);
        return {
          judging: discriminatorLoss(logits, score(outputs[i]), "vanilla"),
          mismatch: mismatch(fits),
          slope: gradientPenalty(score, view, outputs[i], { key: key.fold(i), target: 0 }),
        };
      });
      const sum = (name: keyof (typeof terms)[number]): Tensor => total(terms.map((term) => term[name]));
      const metrics = { judging: sum("judging"), mismatch: sum("mismatch"), slope: sum("slope") };
      return { loss: total([metrics.judging, metrics.mismatch, metrics.slope.mul(penalty)]), metrics };
    },
  };
  return [generating, judging];
}
