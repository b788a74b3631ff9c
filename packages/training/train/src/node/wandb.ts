import { execFile } from "node:child_process";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { messageOf } from "@reverie/base";
import { errorCode } from "@reverie/base/node";
import type { TrainOptions } from "../options.js";
import { EVENTS_FOLDER } from "./files.js";

const wandb = (...args: string[]): Promise<unknown> => promisify(execFile)("wandb", args, { timeout: 600_000 });

const byHand = (out: string): string => `wandb sync ${JSON.stringify(join(out, EVENTS_FOLDER))}`;

/** Whether the run is to be uploaded, and can be. If only the program is lacking, it says so now and not hours later. */
export async function wantsUpload({ wandb: wanted, out, onNote }: TrainOptions): Promise<boolean> {
  if (!wanted) return false;
  const missing = await wandb("--version").then(
    () => false,
    (error: unknown) => errorCode(error) === "ENOENT",
  );
  const remedy = `to upload this run, pip install wandb tensorboard, wandb login, and then ${byHand(out)}`;
  if (missing) onNote?.(`--wandb: the wandb program is not installed; ${remedy}`);
  return !missing;
}

/** The run is safe on disk, so a failure here is only a note. */
export async function upload({ out, onNote }: TrainOptions): Promise<void> {
  await wandb("sync", resolve(out, EVENTS_FOLDER)).then(
    () => onNote?.("handed the run's curves and pictures to wandb"),
    (error: unknown) => onNote?.(`wandb did not take the run (${messageOf(error).trim()}); try ${byHand(out)}`),
  );
}
