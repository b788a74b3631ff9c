import { currentRanks, fromRank } from "@reverie/base";
import { type Key, type Variable, variablesOf } from "@reverie/tensor";
import type { TrainOptions, TrainResult } from "../options.js";
import type { Recipe } from "../recipe.js";
import { followLeader } from "../shared.js";
import type { StepOptions, Stepper } from "../step.js";
import type { Batches } from "./batches.js";
import { trainingKey } from "./run.js";

// The leader owns the clock, the files and every decision. The other ranks take the steps that it orders.

interface StepOrder {
  readonly step: number;
  readonly progress: number;
  readonly rateShare: number;
}

type Order = StepOrder | { readonly result: TrainResult };

export async function order(given?: Order): Promise<Order | undefined> {
  return (await currentRanks().gather(given))[0];
}

export const stepOptions = (key: Key, { step, progress, rateShare }: StepOrder): StepOptions => ({
  key: key.fold("step").fold(step),
  progress,
  rateShare,
});

/** What the leader has loaded or fitted before the first step, frozen weights included. */
export const sharedState = <Batch>({ model, auxiliary }: Recipe<Batch>, { variables }: Stepper<Batch>): Set<Variable> =>
  new Set([...variablesOf([model, auxiliary]).values(), ...variables.values()]);

export async function follow<Batch>(
  recipe: Recipe<Batch>,
  stepper: Stepper<Batch>,
  batches: Batches<Batch>,
  options: TrainOptions,
): Promise<TrainResult> {
  const key = trainingKey(options);
  const batchSize = await batches.fit(await fromRank(0, () => 0), () => undefined);
  await followLeader(sharedState(recipe, stepper));
  let ahead: { step: number; batches: Batch[] } | undefined;
  for (let next = await order(); next; next = await order()) {
    if ("result" in next) {
      await followLeader(variablesOf(recipe.model).values());
      return next.result;
    }
    const { step } = next;
    await stepper.run(
      ahead?.step === step ? ahead.batches : await batches.forStep(step, batchSize),
      stepOptions(key, next),
    );
    // Loaded while the leader loads its own.
    ahead = { step: step + 1, batches: await batches.forStep(step + 1, batchSize) };
  }
  throw new Error("the leader sent no order");
}
