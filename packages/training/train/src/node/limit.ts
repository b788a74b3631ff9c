import { InputError } from "@reverie/base";
import type { TrainOptions } from "../options.js";

/** Cuts a run down to REVERIE_MAX_STEPS. Its schedules scale too, so that a trial meets every phase of the real run. */
export function withinStepLimit(options: TrainOptions, defaultSteps: number): TrainOptions {
  const text = process.env.REVERIE_MAX_STEPS;
  if (!text) return options;
  const limit = Number(text);
  if (!(Number.isInteger(limit) && limit >= 1)) {
    throw new InputError(`REVERIE_MAX_STEPS must be a whole number, at least 1 (got "${text}"); correct or unset it`);
  }
  if (options.minutes === undefined && (options.steps ?? defaultSteps) <= limit) return options;
  options.onNote?.(`REVERIE_MAX_STEPS is set, so training ends at step ${limit}; unset it for the whole run`);
  return { ...options, steps: limit, minutes: undefined };
}
