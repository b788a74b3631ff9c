import type { Cell } from "../graph/op.js";
import type { TensorData } from "../graph/shape.js";
import type { Tensor } from "../graph/tensor.js";
import { context } from "../graph/trace.js";
import { lower, type Precision } from "../passes/pipeline.js";
import { countFlops, peakBytes, storageOf } from "../passes/schedule.js";
import type { Executor } from "./executor.js";
import { createPlan, type Plan, rootsOf } from "./plan.js";
import { inTurn } from "./queue.js";
import { evict } from "./resident.js";
import { defaultExecutor } from "./settings.js";
import { isFed, signatureOf, traceCall } from "./traced.js";
import { leavesOf } from "./tree.js";

export interface CompileOptions {
  /**
   * The variables that the function only reads are "fixed" by default: compiled in as constants, which is faster,
   * until one changes and the function is compiled again. "changing" feeds all but the frozen ones on every call.
   */
  readonly weights?: "fixed" | "changing";
  /** "int8" quantizes the fixed weights of large linear layers. */
  readonly precision?: Precision;
  /** Compute activations again for the backward pass instead of keeping them. */
  readonly recompute?: boolean;
  readonly executor?: Executor;
}

export interface Compiled<Args extends unknown[], Result> {
  (...args: Args): Promise<Result>;
  /** What a call would cost, from the arguments' shapes alone. */
  estimate(...args: Args): { bytes: number; flops: number };
  /** Frees the runtime's sessions, and brings its variables back from a device. A later call starts new ones. */
  dispose(): Promise<void>;
}

const PLANS_KEPT = 6;

/**
 * Traces `fn` once for each signature of arguments and runs it as one graph. Arguments and results may nest in arrays,
 * maps and plain objects. Tensors and keys change freely between calls; any other new value traces again, so pass
 * numbers that change as `scalar(value)`.
 */
export function compile<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
  options: CompileOptions = {},
): Compiled<Args, Result> {
  const plans = new Map<string, Plan<Result>>();
  const changed = new WeakSet<Cell>();
  const isConstant = (cell: Cell): boolean => !changed.has(cell) && (cell.frozen || options.weights !== "changing");

  const planFor = async (signature: string, args: Args): Promise<Plan<Result>> => {
    let plan = plans.get(signature);
    plans.delete(signature);
    const stale = plan?.stale() ?? [];
    for (const cell of stale) changed.add(cell);
    if (!plan || stale.length > 0) {
      await plan?.dispose();
      plan = await createPlan(traceCall(fn, args), options.executor ?? defaultExecutor(), options, isConstant);
    }
    plans.set(signature, plan);
    for (const [oldest, unused] of [...plans].slice(0, -PLANS_KEPT)) {
      plans.delete(oldest);
      await unused.dispose();
    }
    return plan;
  };

  const call = (...args: Args): Promise<Result> => {
    if (context.trace) throw new Error("a compiled function cannot be called while tracing; call the plain function");
    const leaves = leavesOf(args);
    return inTurn(async () => {
      const feeds: unknown[] = [];
      for (const { leaf } of leaves) feeds.push(isFed(leaf) ? (storedValues(leaf) ?? (await compute(leaf))) : leaf);
      return (await planFor(signatureOf(leaves), args)).run(feeds);
    });
  };
  return Object.assign(call, {
    estimate(...args: Args) {
      const executor = options.executor ?? defaultExecutor();
      const roots = rootsOf(traceCall(fn, args), executor);
      const { target } = executor;
      return { bytes: peakBytes(lower(roots, { target, recompute: options.recompute })), flops: countFlops(roots) };
    },
    dispose: () =>
      inTurn(async () => {
        for (const plan of plans.values()) {
          for (const cell of plan.residents) await evict(cell);
          await plan.dispose();
        }
        plans.clear();
      }),
  });
}

function storedValues(x: Tensor): TensorData | undefined {
  const { op } = storageOf(x);
  return op.kind === "constant" ? op.data : undefined;
}

async function compute(x: Tensor): Promise<TensorData> {
  const plan = await createPlan({ result: x, updates: [], conditions: [] }, defaultExecutor(), {}, () => false);
  try {
    return await (await plan.run([])).data();
  } finally {
    await plan.dispose();
  }
}

/** Runs a tensor's graph once. Handy outside hot loops: each call starts a session of its own. */
export async function evaluate(x: Tensor): Promise<TensorData> {
  return storedValues(x) ?? inTurn(() => compute(x));
}
