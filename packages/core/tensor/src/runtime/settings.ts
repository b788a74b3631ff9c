import { InputError } from "@reverie/base";
import { defaultThreads, platformExecutor } from "#platform";
import type { Executor } from "./executor.js";

export interface RuntimeOptions {
  /** Default: `REVERIE_THREADS`, else the cores that this process may use. */
  readonly threads?: number;
  /**
   * Where graphs run. `null` stands for the platform's own: the CPU, or what a page has started. A function is asked
   * once, when an executor is first needed.
   */
  readonly executor?: Executor | null | (() => Executor | null);
}

let threads: number | undefined;
let chosen: RuntimeOptions["executor"];

/** Applies to functions compiled from now on. */
export function configureRuntime(options: RuntimeOptions): void {
  if (options.threads !== undefined && !(Number.isInteger(options.threads) && options.threads >= 1)) {
    throw new InputError(`threads: expected a whole number from 1 up, got ${options.threads}`);
  }
  threads = options.threads ?? threads;
  if (options.executor !== undefined) chosen = options.executor;
}

export function defaultExecutor(): Executor {
  if (typeof chosen === "function") chosen = chosen();
  return chosen ?? platformExecutor(threads ?? defaultThreads());
}

/** Results repeat bit for bit only on the CPU, with the same number of threads. */
export function runtimeSettings(): { device: string; threads: number; half?: true } {
  const { device, half } = defaultExecutor();
  return { device, threads: threads ?? defaultThreads(), ...(half && { half }) };
}
