import { parseSettings } from "@reverie/base";
import { discriminatorLoss, generatorLoss, gradientPenalty } from "@reverie/losses";
import { type Mode, within } from "@reverie/nn";
import { type Key, normal, parametersOf, stopGradient, type Tensor } from "@reverie/tensor";
import type { LossContext, LossResult, Objective } from "@reverie/train";
import { z } from "zod";

export const LossSettings = z.strictObject({
  kind: z.enum(["gan", "wgan", "wgan-gp"]).describe("Cross-entropy, or Wasserstein with clipping or with a penalty"),
  rounds: z.int().positive().default(1).describe("Rounds of the critic for each update of the generator"),
  clip: z.number().positive().default(0.01).describe("wgan: the largest size of a critic's weight"),
  penalty: z.number().nonnegative().default(10).describe("wgan-gp: weight of the gradient penalty"),
  criticRate: z.number().positive().optional().describe("Default: the generator's"),
});
export type LossSettings = z.output<typeof LossSettings>;

interface Network {
  forward(x: Tensor, mode?: Mode): Tensor;
}

/** Any two networks, of pictures or of anything else. */
export interface Players {
  /** noise [B, noiseWidth] -> samples [B, ...] */
  readonly generator: Network;
  /** samples [B, ...] -> scores [B] */
  readonly critic: Network;
  readonly noiseWidth: number;
  /** Brings a batch's real samples to the form of the generator's, inside the step. */
  readonly prepare?: (real: Tensor) => Tensor;
}

export interface GanBatch {
  /** Fresh samples [B, ...] for each of the critic's rounds. */
  readonly real: readonly Tensor[];
}

/** One update of the critic. */
interface Round extends GanBatch {
  /** In an update on fakes alone, a tensor of their shape. */
  readonly faked?: Tensor;
}

/** A critic's batch norm learns its statistics only in the critic's own updates. */
const frozen = (mode: Mode): Mode => ({ ...mode, batchStats: false });

/** The critic's objective and the generator's, for the training loop. */
export function ganObjectives(players: Players, settings: z.input<typeof LossSettings>): Objective<GanBatch>[] {
  const { generator, critic, noiseWidth, prepare = (real) => real } = players;
  const { kind, clip, penalty, criticRate } = parseSettings(LossSettings, settings, "loss");
  const adversarial = kind === "gan" ? "vanilla" : "wasserstein";
  const generate = (like: Tensor, key: Key, mode?: Mode): Tensor =>
    generator.forward(normal(key.fold("noise"), [like.shape[0], noiseWidth]), mode);

  /** Gulrajani et al. (2017): one update on real samples, fakes and the slope between them. */
  function penalized(round: Round, { key, mode }: LossContext): LossResult {
    const real = prepare(round.real[0]);
    const fake = stopGradient(generate(real, key, mode));
    const score = (name: string) => (x: Tensor) => critic.forward(x, within(mode, name));
    const distance = discriminatorLoss(score("real")(real), score("fake")(fake), "wasserstein").mul(-2);
    const slope = gradientPenalty(score("between"), real, fake, { key: key.fold("between") });
    return { loss: slope.mul(penalty).sub(distance), metrics: { distance, penalty: slope } };
  }

  /** Goodfellow et al. (2014), Arjovsky et al. (2017): an update on real samples, or one on as many fakes. */
  function oneSided({ real: [real], faked }: Round, { key, mode }: LossContext): LossResult {
    const margin = faked
      ? critic.forward(stopGradient(generate(real, key)), mode).neg()
      : critic.forward(prepare(real), mode);
    // Being right about a sample costs the critic what passing for real costs the generator.
    return { loss: generatorLoss(margin, adversarial) };
  }

  const judging: Objective<Round> = {
    name: "critic",
    parameters: critic,
    settings: { rate: criticRate, averaging: 0 },
    adamOnly: /^(layers\.0|dense)\./,
    rounds: ({ real }) =>
      real.flatMap((x) => (kind === "wgan-gp" ? [{ real: [x] }] : [{ real: [x] }, { real: [x], faked: x }])),
    loss: kind === "wgan-gp" ? penalized : oneSided,
    apply() {
      if (kind !== "wgan") return;
      for (const [name, weight] of parametersOf(critic))
        if (!/\bnorm\./.test(name)) weight.assign(weight.clamp(-clip, clip));
    },
  };
  const generating: Objective<GanBatch> = {
    parameters: generator,
    loss: ({ real: [real] }, { key, mode }) => ({
      loss: generatorLoss(critic.forward(generate(real, key, mode), frozen(mode)), adversarial),
    }),
  };
  return [judging, generating];
}
