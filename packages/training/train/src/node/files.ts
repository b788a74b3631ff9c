import { readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { isLeader } from "@reverie/base";
import { errorCode, fileError, writeAtomically } from "@reverie/base/node";

export const METRICS_FILE = "metrics.jsonl";
export const REPORT_FILE = "report.html";
export const STATUS_FILE = "status.json";
export const BEST_FOLDER = "best";
export const CHECKPOINT_FOLDER = "checkpoints";
export const PREVIEW_FOLDER = "previews";
export const EVENTS_FOLDER = "tensorboard";
export const MODEL_FILES = ["config.json", "model.safetensors"];

/** A folder that does not exist is empty. */
export async function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch((error: unknown) => {
    if (errorCode(error) === "ENOENT") return [];
    throw fileError(folder, error);
  });
}

export async function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  await writeAtomically(path, (temporary) => writeFile(temporary, content));
}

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

/** Removes a run's checkpoints and previews from after `step`, and nothing of anyone else's. */
export async function removeAfter(run: string, step: number): Promise<void> {
  for (const folder of [CHECKPOINT_FOLDER, PREVIEW_FOLDER]) {
    for (const file of await stepFiles(join(run, folder))) if (file.step > step) await remove(file.path);
  }
}

export async function removeBest(run: string): Promise<void> {
  const folder = join(run, BEST_FOLDER);
  if ((await namesIn(folder)).some((name) => MODEL_FILES.includes(name))) await remove(folder);
}

/** Removes what training wrote in a run folder, and leaves its other files alone. */
export async function removeRun(run: string): Promise<void> {
  if (!isLeader()) return;
  for (const name of await namesIn(join(run, EVENTS_FOLDER))) {
    if (name.endsWith(".reverie")) await remove(join(run, EVENTS_FOLDER, name));
  }
  await removeAfter(run, -1);
  await removeBest(run);
  for (const name of [...MODEL_FILES, METRICS_FILE, REPORT_FILE, STATUS_FILE]) await remove(join(run, name));
}
