import { createHash } from "node:crypto";
import { mse } from "@reverie/nn";
import { type Key, type Tensor, where } from "@reverie/tensor";
import type { BatchSource, Recipe, TrainingSettings, Validation } from "@reverie/train";
import { FEWEST_PER_ENTRY } from "../codebook/kmeans.js";
import type { VectorCodec } from "../codec/codec.js";
import { pickRows, type Rows } from "../codec/rows.js";
import { isScalar } from "../config.js";
import { codecPlots } from "./plots.js";

const HELD_OUT_SHARE = 1 / 16;
const MAX_HELD_OUT = 1024;
const START_ROWS = 32768;

/** The fewest vectors that a codec can be trained on. */
export function rowsNeeded({ config, quantizer }: VectorCodec): number {
  return isScalar(config.quantizer) ? 2 : quantizer.spec.size;
}

export function codecRecipe(codec: VectorCodec, rows: Rows, settings: TrainingSettings, key: Key): Recipe<Tensor> {
  const { quantizer, config } = codec;
  const spare = Math.min(MAX_HELD_OUT, Math.floor(rows.count * HELD_OUT_SHARE), rows.count - rowsNeeded(codec));
  const order = key.random().permutation(rows.count);
  const trainingRows = order.subarray(spare);
  const shown = pickRows(rows, order.subarray(0, spare || MAX_HELD_OUT));
  const validation: Validation = {
    metric: "mse",
    run: async () => {
      const { mse, baselineMse } = await codec.evaluate(shown);
      return { mse, shareOfBaseline: mse / (baselineMse || 1) };
    },
  };
  return {
    title: `Quantizer: ${config.quantizer.method}, ${quantizer.spec.codebooks} × ${quantizer.spec.size} codes`,
    identity: { model: config, data: createHash("sha256").update(rows.values).digest("hex").slice(0, 16) },
    model: codec,
    settings,
    objectives: [
      {
        loss(batch, context) {
          const standard = codec.standardize(batch);
          const { vectors, loss, metrics, statistics } = quantizer.quantize(standard, context.key);
          const error = mse(vectors, standard);
          return { loss: error.add(loss), metrics: { ...metrics, mse: error.mul(codec.scale.square()) }, statistics };
        },
        apply: (statistics) => quantizer.update(statistics),
      },
    ],
    batches: (options) => shuffledBatches(rows, trainingRows, options.batchSize, options.key),
    async start(_, context) {
      const sample = pickRows(
        rows,
        trainingRows.subarray(0, Math.max(START_ROWS, FEWEST_PER_ENTRY * quantizer.spec.size)),
      );
      await fitUnits(codec, sample);
      await quantizer.prepare?.(codec.standardize(sample), context.key);
    },
    validation: spare > 0 ? validation : undefined,
    preview: () => codecPlots(codec, shown),
    save: (folder, step) => codec.save(folder, step),
  };
}

/** Goes through the rows again and again, in a new order each time. */
function shuffledBatches(rows: Rows, numbers: Int32Array, size: number, key: Key): BatchSource<Tensor> {
  let current: { epoch: number; order: Int32Array } | undefined;
  const rowAt = (position: number): number => {
    const epoch = Math.floor(position / numbers.length);
    if (current?.epoch !== epoch) current = { epoch, order: key.fold(epoch).random().permutation(numbers.length) };
    return numbers[current.order[position % numbers.length]];
  };
  return {
    batch: (n) =>
      pickRows(
        rows,
        Int32Array.from({ length: size }, (_, i) => rowAt(n * size + i)),
      ),
  };
}

async function fitUnits(codec: VectorCodec, sample: Tensor): Promise<void> {
  const mean = sample.mean(0);
  const centred = sample.sub(mean);
  // Dividing by the largest value first keeps the squares within float32.
  const peak = centred.abs().max();
  codec.mean.load(await mean.floats());
  codec.scale.load(await where(peak.gt(0), centred.div(peak).square().mean().sqrt().mul(peak), 1).floats());
}
