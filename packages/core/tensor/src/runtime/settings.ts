import { InputError } from "@reverie/base";
import { activeDevice, createExecutor, defaultThreads } from "#platform";
import type { Executor } from "./executor.js";

export type Device = "auto" | "cpu" | "cuda" | "webgpu";

export interface RuntimeOptions {
  /** Default: `REVERIE_THREADS`, else the cores that this process may use. */
  readonly threads?: number;
  readonly device?: Device;
}

let threads: number | undefined;

/** Applies to functions compiled from now on. */
export function configureRuntime(options: RuntimeOptions): void {
  if (options.device === "cuda" || options.device === "webgpu") {
    throw new InputError(`device: this version has no ${options.device} executor; use the device "cpu"`);
  }
  if (options.threads !== undefined && !(Number.isInteger(options.threads) && options.threads >= 1)) {
    throw new InputError(`threads: expected a whole number from 1 up, got ${options.threads}`);
  }
  threads = options.threads ?? threads;
}

/** Results repeat bit for bit only on the same device and number of threads. */
export function runtimeSettings(): { device: Device; threads: number } {
  return { device: activeDevice(), threads: threads ?? defaultThreads() };
}

export function defaultExecutor(): Executor {
  return createExecutor(runtimeSettings().threads);
}
