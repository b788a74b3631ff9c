import { currentRanks, InputError } from "@reverie/base";
import type { TrainOptions } from "../options.js";
import type { TrainingSettings } from "../settings.js";

function stepLimit(): number | undefined {
  const text = process.env.REVERIE_MAX_STEPS;
  if (!text) return undefined;
  const limit = Number(text);
  if (Number.isInteger(limit) && limit >= 1) return limit;
  throw new InputError(`REVERIE_MAX_STEPS must be a whole number, at least 1 (got "${text}"); correct or unset it`);
}

/** Cuts a run down to REVERIE_MAX_STEPS. Its schedules scale too, so that a trial meets every phase of the real run. */
export function withinStepLimit(options: TrainOptions, defaultSteps: number): TrainOptions {
  const limit = stepLimit();
  if (!limit || (options.minutes === undefined && (options.steps ?? defaultSteps) <= limit)) return options;
  options.onNote?.(`REVERIE_MAX_STEPS is set, so training ends at step ${limit}; unset it for the whole run`);
  return { ...options, steps: limit, minutes: undefined };
}

/** The samples that the ranks of a run will draw, so that no more are prepared. Unknown in a timed run, which has a budget. */
export function samplesInRun(
  { steps: defaultSteps, batch, accumulate }: TrainingSettings,
  { steps, budgetSeconds }: { readonly steps?: number; readonly budgetSeconds?: number },
): number | undefined {
  const planned = steps ?? (budgetSeconds === undefined ? defaultSteps : Infinity);
  const taken = Math.min(planned, stepLimit() ?? Infinity);
  return Number.isFinite(taken) ? taken * batch * accumulate * currentRanks().size : undefined;
}
