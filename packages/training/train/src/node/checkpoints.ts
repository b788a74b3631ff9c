import { createHash } from "node:crypto";
import { rename } from "node:fs/promises";
import { join } from "node:path";
import { InputError, messageOf, NewerFormatError, requireFormatVersion } from "@reverie/base";
import { errorCode, fileError } from "@reverie/base/node";
import { type Arrays, openSafetensors, type WeightSource, writeSafetensors } from "@reverie/checkpoint";
import type { TrainOptions } from "../options.js";
import { CHECKPOINT_FOLDER, DAMAGED, remove, stepFiles, stepName } from "./files.js";
import { RunState } from "./state.js";

const FORMAT_VERSION = 1;
const EXTENSION = ".safetensors";

export interface Checkpoint extends WeightSource {
  readonly state: RunState;
}

/** Newest first. */
export async function listCheckpoints(run: string): Promise<{ step: number; path: string }[]> {
  return (await stepFiles(join(run, CHECKPOINT_FOLDER))).filter(({ path }) => path.endsWith(EXTENSION));
}

async function checksum(state: string, arrays: Arrays): Promise<string> {
  const hash = createHash("sha256").update(state);
  for (const [name, array] of [...arrays].sort(([a], [b]) => (a < b ? -1 : 1))) {
    hash.update(name).update((await array.read()).bytes);
  }
  return hash.digest("hex");
}

/** Older ones are removed only once the new one is safe on disk. */
export async function writeCheckpoint(run: string, runState: RunState, arrays: Arrays, keep: number): Promise<void> {
  const state = JSON.stringify(runState);
  const metadata = { formatVersion: String(FORMAT_VERSION), state, sha256: await checksum(state, arrays) };
  await writeSafetensors(join(run, CHECKPOINT_FOLDER, stepName(runState.step) + EXTENSION), arrays, metadata);
  for (const { path } of (await listCheckpoints(run)).slice(keep)) await remove(path);
}

async function openChecked(path: string): Promise<Checkpoint> {
  const { arrays, metadata } = await openSafetensors(path);
  const { formatVersion, state = "", sha256 } = metadata;
  requireFormatVersion(path, Number(formatVersion), FORMAT_VERSION);
  if (sha256 !== (await checksum(state, arrays))) throw new InputError(`${path}: damaged; its checksum differs`);
  return { location: path, weights: arrays, state: RunState.parse(JSON.parse(state)) };
}

/** A file that we may not open, say, is as good as it was, and going back would drop it. */
function isDamage(error: unknown): boolean {
  const code = errorCode(error) ?? errorCode(error instanceof Error && error.cause);
  return !(error instanceof NewerFormatError) && (code === undefined || code === "EIO");
}

/** The checkpoint of `resumeStep`, or else the newest sound one. Damaged newer ones are set aside. */
export async function findCheckpoint({ out, resumeStep, onNote }: TrainOptions): Promise<Checkpoint | undefined> {
  const files = (await listCheckpoints(out)).filter(({ step }) => step === (resumeStep ?? step));
  const faults = new Map<string, string>();
  for (const { path } of files) {
    const checkpoint = await openChecked(path).catch((error: unknown) => {
      if (!isDamage(error)) throw error;
      faults.set(path, messageOf(error));
    });
    if (!checkpoint) continue;
    for (const [damaged, fault] of faults) {
      onNote?.(`going back to step ${checkpoint.state.step}, since a newer checkpoint cannot be read (${fault})`);
      await rename(damaged, damaged + DAMAGED).catch((error: unknown) => {
        throw fileError(damaged, error);
      });
    }
    return checkpoint;
  }
  if (files.length === 0) return undefined;
  const afresh =
    "fine-tune its model into another folder with --init, or start again with --force in place of --resume";
  const remedy = resumeStep === undefined ? afresh : "choose another step";
  throw new InputError([`${out}: no sound checkpoint to resume from; ${remedy}`, ...faults.values()].join("\n  "));
}
