import { rm } from "node:fs/promises";
import { join } from "node:path";
import { isLeader } from "@reverie/base";
import { clearLeftovers, fileError, namesIn } from "@reverie/base/node";

export const METRICS_FILE = "metrics.jsonl";
export const REPORT_FILE = "report.html";
export const STATUS_FILE = "status.json";
export const BEST_FOLDER = "best";
export const CHECKPOINT_FOLDER = "checkpoints";
export const PREVIEW_FOLDER = "previews";
export const EVENTS_FOLDER = "tensorboard";
export const MODEL_FILES = ["config.json", "model.safetensors"];
export const DAMAGED = ".damaged";

export const stepName = (step: number): string => `step-${String(step).padStart(7, "0")}`;

/** The files that are named after a step, newest first. */
export async function stepFiles(folder: string): Promise<{ step: number; path: string }[]> {
  const files = (await namesIn(folder)).flatMap((name) => {
    const step = /^step-(\d{7,})[-.]/.exec(name)?.[1];
    return step ? [{ step: Number(step), path: join(folder, name) }] : [];
  });
  return files.sort((a, b) => b.step - a.step);
}

export async function remove(path: string): Promise<void> {
  await rm(path, { recursive: true, force: true }).catch((error: unknown) => {
    throw fileError(path, error);
  });
}

export function clearRunLeftovers(run: string): void {
  for (const folder of [CHECKPOINT_FOLDER, PREVIEW_FOLDER, BEST_FOLDER]) clearLeftovers(join(run, folder));
}

/** Removes a run's checkpoints and previews from after `step`. A checkpoint that was set aside stays. */
export async function removeAfter(run: string, step: number): Promise<void> {
  for (const folder of [CHECKPOINT_FOLDER, PREVIEW_FOLDER]) {
    for (const file of await stepFiles(join(run, folder))) {
      if (file.step > step && !file.path.endsWith(DAMAGED)) await remove(file.path);
    }
  }
}

export async function removeBest(run: string): Promise<void> {
  const folder = join(run, BEST_FOLDER);
  if ((await namesIn(folder)).some((name) => MODEL_FILES.includes(name))) await remove(folder);
}

/** Removes all that training wrote in a run folder but the model itself, and leaves other files alone. */
export async function removeHistory(run: string): Promise<void> {
  // Oldest first, and before the metrics: whenever this is killed, the run either resumes where it was or is gone.
  for (const folder of [CHECKPOINT_FOLDER, PREVIEW_FOLDER]) {
    for (const { path } of (await stepFiles(join(run, folder))).toReversed()) await remove(path);
  }
  for (const name of await namesIn(join(run, EVENTS_FOLDER))) {
    if (name.endsWith(".reverie")) await remove(join(run, EVENTS_FOLDER, name));
  }
  await removeBest(run);
  for (const name of [METRICS_FILE, REPORT_FILE, STATUS_FILE]) await remove(join(run, name));
}

/** Removes what training wrote in a run folder, and leaves its other files alone. */
export async function removeRun(run: string): Promise<void> {
  if (!isLeader()) return;
  for (const name of MODEL_FILES) await remove(join(run, name));
  await removeHistory(run);
}
