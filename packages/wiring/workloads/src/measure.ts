import { InputError, quantile, type TaskOptions } from "@reverie/base";
import { compile, type Precision, randomKey, runtimeSettings, type Tensor, uniform } from "@reverie/tensor";
import type { Workload } from "./names.js";
import { createStep, type StepSettings } from "./steps.js";

export interface MeasureOptions extends StepSettings, TaskOptions {
  /** Time exactly this many steps. Default: at least 10, and at least two seconds. */
  readonly steps?: number;
}

export interface Measurement {
  readonly workload: Workload;
  readonly threads: number;
  readonly precision: Precision;
  readonly medianMs: number;
  /** The process's peak resident memory, in MiB. */
  readonly peakMb: number;
  /** The same after the first quarter of the steps. Memory is flat if the two agree. */
  readonly earlyPeakMb: number;
  readonly gflops: number;
}

const WARM_UP_STEPS = 3;
const peakMb = (): number => Math.floor(process.resourceUsage().maxRSS / 1024);
const rounded = (value: number): number => Number(value.toFixed(2));

async function timeSteps(
  run: () => Promise<unknown>,
  { steps, signal, onProgress }: MeasureOptions,
): Promise<{ ms: number; peakMb: number }[]> {
  for (let i = 0; i < WARM_UP_STEPS; i++) await run();
  const timed: { ms: number; peakMb: number }[] = [];
  let total = 0;
  while (steps ? timed.length < steps : timed.length < 10 || total < 2000) {
    signal?.throwIfAborted();
    const start = performance.now();
    await run();
    const ms = performance.now() - start;
    total += ms;
    timed.push({ ms, peakMb: peakMb() });
    if (steps) onProgress?.({ task: "timing", done: timed.length, total: steps });
  }
  return timed;
}

export async function measureWorkload(workload: Workload, options: MeasureOptions = {}): Promise<Measurement> {
  const { precision = "float32" } = options;
  if (precision === "int8" && workload !== "gpt-decode") {
    throw new InputError(
      `precision: int8 applies to linear layers while sampling; use it with gpt-decode, not ${workload}`,
    );
  }
  const { run, flops } = await createStep(workload, options);
  const timed = await timeSteps(run, options);
  const times = timed.map(({ ms }) => ms);
  const median = quantile(times, 0.5);
  const memory = { peakMb: peakMb(), earlyPeakMb: timed[timed.length >> 2].peakMb };
  return {
    workload,
    threads: runtimeSettings().threads,
    precision,
    medianMs: rounded(median),
    ...memory,
    gflops: rounded(flops / median / 1e6),
  };
}

/** The best rate that the runtime's matrix product reaches here, in GFLOPS: one side constant, sizes that suit the cache. */
export async function measureMatrixPeak(): Promise<number> {
  const [x, weights] = [uniform(randomKey(0), [2040, 512]), uniform(randomKey(1), [512, 512])];
  const product = compile((rows: Tensor) => rows.matmul(weights).matmul(weights).matmul(weights).slice(0, 0, 1));
  const timed = await timeSteps(() => product(x), {});
  await product.dispose();
  return rounded(product.estimate(x).flops / Math.min(...timed.map(({ ms }) => ms)) / 1e6);
}
