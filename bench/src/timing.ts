import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { quantile } from "@reverie/base";
import type { Workload } from "@reverie/workloads/names";
import { z } from "zod";

export const inRepository = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const CLI = inRepository("apps/reverie/bin/reverie.js");
export const run = promisify(execFile);

export const Timing = z.object({ medianMs: z.number(), peakMb: z.number() });
export type Timing = z.infer<typeof Timing>;
const OurTiming = Timing.extend({ earlyPeakMb: z.number(), gflops: z.number() });

/** In a process of its own, so that the peak memory is this workload's alone. */
export async function timeOurs(workload: Workload, ...flags: string[]): Promise<z.infer<typeof OurTiming>> {
  const { stdout } = await run(process.execPath, [CLI, "bench", workload, "--json", ...flags]);
  return OurTiming.parse(JSON.parse(stdout));
}

export const rounded = (value: number): number => Number(value.toFixed(2));

export const median = (values: readonly number[]): number => rounded(quantile(values, 0.5));
