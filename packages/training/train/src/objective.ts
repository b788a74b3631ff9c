import { currentRanks } from "@reverie/base";
import { training } from "@reverie/nn";
import { compile, compileInStages, type Key, type Tensor, type Variable } from "@reverie/tensor";
import type { Optimizer } from "./optimizers/optimizer.js";
import { totalSize } from "./optimizers/rule.js";
import type { LossContext, Metrics, Objective, Tensors } from "./recipe.js";
import { ofLastRank } from "./shared.js";
import { Accumulator, mapValues, type Sums } from "./sums.js";

/** What changes between the calls of an objective's graphs. */
export interface Inputs extends Omit<LossContext, "mode"> {
  readonly rateShare: Tensor;
}

interface Updated {
  readonly metrics: Tensors;
  readonly finite: Tensor;
}

export interface Outcome {
  readonly metrics: Metrics;
  readonly finite: boolean;
  /** For later objectives, one for each micro-batch. */
  readonly outputs: readonly Tensors[];
}

export interface CompiledObjective<Batch> {
  /**
   * One update, from this rank's micro-batches and the inputs of each. `lastKey` is that of the last rank's last. The
   * ranks average their `buffers`.
   */
  run(
    batches: readonly Batch[],
    inputs: readonly Inputs[],
    lastKey: Key,
    buffers: readonly Variable[],
  ): Promise<Outcome>;
  /** A forward and backward pass on one of `count` micro-batches, with no update. */
  rehearse(batch: Batch, inputs: Inputs, count: number): Promise<unknown>;
  /** The memory that an update from `count` such micro-batches takes. */
  bytes(batch: Batch, inputs: Inputs, count: number): { bytes: number; outputs: Tensors };
  dispose(): Promise<void>;
}

function contextOf({ key, progress, phase, outputs }: Inputs, use: string, ranks?: number): LossContext {
  const own = key.fold(use);
  return { key: own.fold("draws"), mode: { ...training(own.fold("dropout")), ranks }, progress, phase, outputs };
}

/** `gradients` and `update` are one graph for a single micro-batch, and two with a sum between them for several, or several ranks. */
export function compileObjective<Batch>(
  objective: Objective<Batch>,
  optimizer: Optimizer,
  { recompute, syncBatchNorm, isLast }: { recompute: boolean; syncBatchNorm?: boolean; isLast: boolean },
): CompiledObjective<Batch> {
  function gradients(batch: Batch, inputs: Inputs, count: number, ranks?: number): { sums: Sums; outputs: Tensors } {
    const { loss, metrics, statistics = {}, outputs = {} } = objective.loss(batch, contextOf(inputs, "loss", ranks));
    const share = (x: Tensor): Tensor => x.cast("float32").div(count);
    const sums = {
      gradients: optimizer.gradients(share(loss)),
      metrics: mapValues({ loss, ...metrics }, share),
      statistics: mapValues(statistics, (x) => x.cast("float32")),
    };
    return { sums, outputs };
  }

  function update({ gradients, metrics, statistics }: Sums, inputs: Inputs): Updated {
    const witness = Object.values(statistics).reduce((sum, x) => sum.add(x.sum()), metrics.loss);
    const { norm, finite } = optimizer.update(gradients, inputs.rateShare, witness);
    objective.apply?.(statistics, contextOf(inputs, "apply"));
    return { metrics: { ...metrics, gradientNorm: norm }, finite };
  }

  /** The shapes of the outputs in the latest trace, which later objectives need for their own estimates. */
  let traced: Tensors = {};

  function whole(batch: Batch, inputs: Inputs): Updated & { outputs: Tensors } {
    const { sums, outputs } = gradients(batch, inputs, 1);
    traced = outputs;
    return { ...update(sums, { ...inputs, outputs }), outputs: isLast ? {} : outputs };
  }

  const options = { weights: "changing", recompute } as const;
  const graphs = {
    whole: compile(whole, options),
    gradients: compile(gradients, options),
    pooled: compileInStages(gradients, (values) => currentRanks().sum(values), options),
    update: compile(update, { weights: "changing" }),
  };

  async function accumulated(
    batches: readonly Batch[],
    inputs: readonly Inputs[],
    key: Key,
    buffers: readonly Variable[],
  ): Promise<Outcome> {
    const { size } = currentRanks();
    const count = batches.length * size;
    const accumulator = new Accumulator(buffers);
    const outputs: Tensors[] = [];
    for (const [i, batch] of batches.entries()) {
      const part = await (syncBatchNorm && size > 1
        ? graphs.pooled(batch, inputs[i], count, size)
        : graphs.gradients(batch, inputs[i], count));
      await accumulator.add(part.sums);
      outputs.push(isLast && i < batches.length - 1 ? {} : part.outputs);
    }
    const last = batches.length - 1;
    // Every rank must make the same update, so all draw from the same key and see the same outputs.
    const shared = { ...inputs[last], key, outputs: objective.apply ? await ofLastRank(outputs[last]) : {} };
    return read(await graphs.update(await accumulator.total(), shared), outputs);
  }

  return {
    async run(batches, inputs, lastKey, buffers) {
      if (batches.length * currentRanks().size > 1) return accumulated(batches, inputs, lastKey, buffers);
      const result = await graphs.whole(batches[0], inputs[0]);
      return read(result, [result.outputs]);
    },
    rehearse: (batch, inputs, count) => graphs.gradients(batch, inputs, count),
    bytes(batch, inputs, count) {
      const { bytes } = graphs.whole.estimate(batch, inputs);
      const summed = count > 1 ? totalSize(optimizer.rules.flatMap((rule) => rule.parameters())) : 0;
      return { bytes: bytes + summed * Float32Array.BYTES_PER_ELEMENT, outputs: traced };
    },
    async dispose() {
      for (const graph of Object.values(graphs)) await graph.dispose();
    },
  };
}

async function read({ metrics, finite }: Updated, outputs: readonly Tensors[]): Promise<Outcome> {
  const values = await Promise.all(Object.entries(metrics).map(async ([name, x]) => [name, await x.item()] as const));
  return { metrics: Object.fromEntries(values), finite: Boolean(await finite.item()), outputs };
}
