import { InputError } from "@reverie/base";
import { defaultThreads, platformExecutor } from "#platform";
import type { Executor } from "./executor.js";

/** Also "cuda:N", or the name that another executor gives itself. */
export type Device = "auto" | "cpu" | "cuda" | "webgpu" | (string & {});

export interface RuntimeOptions {
  /** Default: `REVERIE_THREADS`, else the cores that this process may use. */
  readonly threads?: number;
  /** "cpu" returns to the CPU. A GPU takes time to open, so `useDevice` of `@reverie/tensor/node` chooses one. */
  readonly device?: Device;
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
  const { device = "auto" } = options;
  if (device !== "auto" && device !== "cpu") {
    throw new InputError(`device: ${device} must be opened first; call useDevice of @reverie/tensor/node`);
  }
  if (options.threads !== undefined && !(Number.isInteger(options.threads) && options.threads >= 1)) {
    throw new InputError(`threads: expected a whole number from 1 up, got ${options.threads}`);
  }
  threads = options.threads ?? threads;
  if (device === "cpu") chosen = null;
  if (options.executor !== undefined) chosen = options.executor;
}

export function defaultExecutor(): Executor {
  if (typeof chosen === "function") chosen = chosen();
  return chosen ?? platformExecutor(threads ?? defaultThreads());
}

/** Results repeat bit for bit only on the CPU, with the same number of threads. */
export function runtimeSettings(): { device: Device; threads: number; half?: true } {
  const { device = "cpu", half } = defaultExecutor();
  return { device, threads: threads ?? defaultThreads(), ...(half && { half }) };
}
