import { join, resolve } from "node:path";
import { InputError, isLeader, parseSettings } from "@reverie/base";
import { namesIn } from "@reverie/base/node";
import { z } from "zod";
import type { TrainOptions } from "../options.js";
import { listCheckpoints } from "./checkpoints.js";
import { BEST_FOLDER, METRICS_FILE, MODEL_FILES, REPORT_FILE } from "./files.js";
import { requireIdle, reserve } from "./lock.js";

const count = z.int().positive().optional();
const Checked = z.object({
  out: z.string().min(1),
  steps: count,
  minutes: z.number().positive().optional(),
  seed: z.int().optional(),
  stopAt: count,
  patience: count,
  resumeStep: z.int().nonnegative().optional(),
});

export const resumes = ({ resume, resumeStep }: TrainOptions): boolean => Boolean(resume) || resumeStep !== undefined;

export async function requireOwnFolder(options: TrainOptions): Promise<void> {
  const { out, force, resumeStep } = options;
  const steps = (await listCheckpoints(out)).map(({ step }) => step);
  if (resumeStep !== undefined && !steps.includes(resumeStep)) {
    const remedy = steps.length > 0 ? `choose from ${steps.toReversed().join(", ")}` : "the folder has none";
    throw new InputError(`${out}: no checkpoint of step ${resumeStep}; ${remedy}`);
  }
  if (force || (resumes(options) && steps.length > 0)) return;

  const names = await namesIn(out);
  const remedy = "choose another --out, or replace it with --force";
  if (steps.length === 0 && MODEL_FILES.some((name) => names.includes(name))) {
    throw new InputError(`${out}: holds a model, and no checkpoint to resume from; ${remedy}`);
  }
  if (!resumes(options) && (steps.length > 0 || names.includes(METRICS_FILE) || names.includes(REPORT_FILE))) {
    throw new InputError(`${out}: holds a run; continue it with --resume, ${remedy}`);
  }
}

/** The refusals of `train` that need no model. Call it before preparing data, so that they come at once. */
export async function checkRun(options: TrainOptions): Promise<void> {
  const { out, steps, minutes } = parseSettings(Checked, options, "train");
  if (steps !== undefined && minutes !== undefined) {
    throw new InputError("--steps and --minutes both set the length of the run; give one of them");
  }
  const { init } = options;
  if (typeof init === "string" && [resolve(out), resolve(join(out, BEST_FOLDER))].includes(resolve(init))) {
    throw new InputError(`${out}: the run would replace the model that --init starts from; choose another --out`);
  }
  // The folder is the leader's.
  if (!isLeader()) return;
  requireIdle(out);
  await requireOwnFolder(options);
}

/** `checkRun`, and then `work` with the folder locked, so that no other run takes it while data is being prepared. */
export async function holdRun<T>(options: TrainOptions, work: () => Promise<T>): Promise<T> {
  await checkRun(options);
  if (!isLeader()) return work();
  return reserve(options.out, async () => {
    // Another run may have come and gone before the lock was ours.
    await requireOwnFolder(options);
    return work();
  });
}
