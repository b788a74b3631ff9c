import type { Tensor } from "@reverie/tensor";
import type { ScheduleSettings } from "../objective.js";

/** What the graph of a training step depends on. */
export interface Stage {
  readonly pretraining: boolean;
  readonly frames: number;
  readonly context: number;
}

/** The stage when `progress` of the run is done. The first update is step 1. */
export function stageAt(schedule: ScheduleSettings, progress: number): Stage {
  const step = Math.floor(progress * schedule.length + 1e-6) + 1;
  const along = ({ start, end, steps }: ScheduleSettings["frames"]): number =>
    start + ((end - start) * Math.min(step, steps)) / steps;
  const frames = Math.floor(along(schedule.frames));
  const context = Math.min(frames - 1, Math.ceil(along(schedule.context)));
  return { pretraining: step <= schedule.pretraining, frames, context };
}

/** The Gumbel temperature. `progress` is a scalar, so that it needs no new graph. */
export function temperatureAt(
  { length, temperature: { start, end, steps } }: ScheduleSettings,
  progress: Tensor,
): Tensor {
  return progress
    .mul(length)
    .add(1)
    .div(steps)
    .minimum(1)
    .mul(end - start)
    .add(start);
}
