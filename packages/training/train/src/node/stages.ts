import { join } from "node:path";
import type { Progress } from "@reverie/base";
import { isModelFolder } from "@reverie/checkpoint";
import type { TrainOptions, TrainResult } from "../options.js";
import { checkRun, resumes } from "./check.js";
import { removeRun } from "./files.js";

export interface Stage {
  /** Unless it is the last, it runs in a folder of this name inside the run's. */
  readonly name: string;
  /** Its part of a timed run, relative to the other stages'. */
  readonly share: number;
  /** `previous` is the model folder that the stage before wrote. */
  train(options: Omit<TrainOptions, "init">, previous: string | undefined): Promise<TrainResult>;
}

export interface StagedResult extends TrainResult {
  /** The stages that this call ran before the one that the other fields describe, by name. */
  readonly earlier: Readonly<Record<string, TrainResult>>;
}

/**
 * Trains parts of a model one after another. `minutes` cover all the stages, `steps` apply to each, and `stopAt` and
 * `resumeStep` to the last. A resume goes on with the latest stage that has begun, and leaves earlier ones as they are.
 * Check the input before calling it, since `force` removes the later stages at once.
 */
export async function trainInStages(
  stages: readonly Stage[],
  given: Omit<TrainOptions, "init">,
): Promise<StagedResult> {
  const last = stages.length - 1;
  const resume = resumes(given);
  const shares = stages.reduce((sum, { share }) => sum + share, 0);
  const plans = stages.map(({ name, share }, index) => ({
    ...given,
    // Each stage knows which part of a given model is its own.
    init: undefined,
    ...(index < last && { out: join(given.out, name), resume, resumeStep: undefined, stopAt: undefined }),
    minutes: given.minutes && (given.minutes * share) / shares,
    onProgress: (progress: Progress) => given.onProgress?.({ ...progress, task: `${name}: ${progress.task}` }),
  }));
  const begun = await Promise.all(plans.map(({ out }) => isModelFolder(out)));
  const first = resume ? Math.max(0, begun.lastIndexOf(true)) : 0;
  for (const plan of plans.slice(first)) await checkRun(plan);
  // A later stage of an earlier run must not outlive what it was trained on, or a resume would pair it with the new.
  if (given.force && !resume) for (const { out } of plans.slice(1)) await removeRun(out);

  const earlier: Record<string, TrainResult> = {};
  let startedAt = given.startedAt ?? Date.now();
  for (let index = first; ; index++) {
    const { minutes } = plans[index];
    const result = await stages[index].train({ ...plans[index], startedAt }, plans[index - 1]?.out);
    if (index === last) return { ...result, earlier };
    if (given.signal?.aborted) return { ...result, status: "interrupted", earlier };
    earlier[stages[index].name] = result;
    startedAt = Date.now() - 1000 * (minutes ? Math.max(0, result.seconds - 60 * minutes) : 0);
  }
}
