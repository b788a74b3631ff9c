import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "@reverie/base";
import { memoryLimit } from "@reverie/base/node";
import type { InferenceSession } from "onnxruntime-node";
import { prepareProgram, type SessionHost } from "../onnx/program.js";
import type { Target } from "../passes/pipeline.js";
import type { Executor } from "../runtime/executor.js";
import { usableCores } from "./cores.js";

export function defaultThreads(): number {
  const asked = process.env.REVERIE_THREADS;
  if (!asked) return usableCores();
  if (/^[1-9]\d*$/.test(asked)) return Number(asked);
  throw new InputError(`REVERIE_THREADS: expected a whole number from 1 up, got "${asked}"`);
}

/** Loaded on first use, so that help texts and loader threads never pay for it. */
export const loadRuntime: SessionHost["load"] = () => {
  // The runtime would otherwise report each session to its makers, and keep files for that in the user's folders.
  process.env.ORT_DISABLE_TELEMETRY ??= "1";
  return import("onnxruntime-node");
};

export function sessionOptions(threads: number): InferenceSession.SessionOptions {
  return {
    intraOpNumThreads: threads,
    interOpNumThreads: 1,
    logSeverityLevel: 4,
    // A pattern is a second copy of a run's memory, and saves no time.
    enableMemPattern: false,
    extra: {
      session: {
        set_denormal_as_zero: "1",
        // Threads that wait long by spinning lose their turn whenever another program wants the core.
        "intra_op.spin_duration_us": "30",
        force_spinning_stop: "1",
      },
    },
  };
}

function profileFile(): ReturnType<SessionHost["profileFile"]> {
  const folder = mkdtempSync(join(tmpdir(), "reverie-profile-"));
  const take = (): string => {
    const text = readFileSync(join(folder, readdirSync(folder)[0]), "utf8");
    rmSync(folder, { recursive: true });
    return text;
  };
  return { prefix: join(folder, "run"), take };
}

export const platformExecutor = (threads: number): Executor => createExecutor(threads);

export function createExecutor(threads: number, target: Target = "cpu"): Executor {
  const host: SessionHost = { load: loadRuntime, options: sessionOptions(threads), target, profileFile };
  return {
    device: "cpu",
    target,
    memory: memoryLimit(),
    prepare: (inputs, outputs) => prepareProgram(host, inputs, outputs),
  };
}
