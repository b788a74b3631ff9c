import type { Executor } from "../runtime/executor.js";

export function defaultThreads(): number {
  return 1;
}

export function createExecutor(_threads: number): Executor {
  throw new Error("outside Node there is no default executor; pass one to compile()");
}
