import { fork } from "node:child_process";
import { constants, getPriority, setPriority } from "node:os";
import { InputError, type Progress } from "@reverie/base";
import type { CommandContext } from "@reverie/command";
import type { FootageOptions } from "@reverie/media";
import type { TrainOptions, TrainResult } from "@reverie/train";

export interface Lesson extends FootageOptions, Pick<TrainOptions, "minutes" | "steps" | "seed" | "force" | "resume"> {
  readonly paths: readonly string[];
  readonly out: string;
  /** Changes to the preset, as `key=value`. */
  readonly set?: readonly string[];
  readonly startedAt: number;
}

export type Learned = Pick<TrainResult, "status" | "step" | "report">;

/** What the training process tells. */
export type News =
  | { readonly progress: Progress }
  | { readonly note: string }
  | { readonly learned: Learned }
  | { readonly error: string; readonly isInput: boolean };

/** Trains in a process of its own, since each step blocks the one that takes it and the server must go on answering. */
export function learn(
  lesson: Lesson,
  threads: number,
  { signal, onProgress, onNote }: CommandContext,
): Promise<Learned> {
  signal.throwIfAborted();
  const child = fork(new URL("./learn-main.js", import.meta.url), {
    stdio: ["ignore", "ignore", "inherit", "ipc"],
    env: { ...process.env, REVERIE_THREADS: String(threads) },
  });
  const stop = (): void => void child.send("stop", () => undefined);
  signal.addEventListener("abort", stop);
  return new Promise<Learned>((resolve, reject) => {
    let last: News | undefined;
    child.on("spawn", () => {
      // Where cores are few, the page that is being played comes first.
      if (child.pid) setPriority(child.pid, Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
      child.send(lesson);
    });
    child.on("message", (news: News) => {
      if ("progress" in news) onProgress(news.progress);
      else if ("note" in news) onNote(news.note);
      else last = news;
    });
    child.on("error", reject).on("close", (code, killedBy) => {
      if (last && "learned" in last) return resolve(last.learned);
      if (last && "error" in last) return reject(new (last.isInput ? InputError : Error)(last.error));
      reject(new Error(`training stopped (${killedBy ?? `status ${code}`}); repeat the command with --resume`));
    });
  }).finally(() => signal.removeEventListener("abort", stop));
}
