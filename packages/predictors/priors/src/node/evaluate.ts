import { mapOverRanks, type TaskOptions } from "@reverie/base";
import type { Dataset, Split } from "@reverie/datasets";
import { type Compiled, compile, type Precision, type Tensor } from "@reverie/tensor";
import type { CodeBatch, Prior } from "../prior.js";
import { Baselines } from "./baselines.js";
import type { CodeFile } from "./codes.js";
import { codeWindows } from "./windows.js";

/** Positions in one batch. */
const BATCH_CELLS = 4096;

export interface EvaluateOptions extends TaskOptions {
  /** Default "test". */
  readonly split?: Split;
  /** The most windows to score, and to fit the baselines on. Default 512. */
  readonly limit?: number;
  readonly precision?: Precision;
}

export interface PriorScores {
  readonly bitsPerCode: number;
  /** Bits per code of each code's frequency, and of that mixed with repeating the previous latent frame's code. */
  readonly baselines: { readonly frequencies: number; readonly repeat: number };
  readonly protocol: {
    readonly data: string;
    readonly split: Split;
    readonly windows: number;
    /** The training windows that the baselines were fitted on. */
    readonly fittedWindows: number;
    readonly grid: readonly number[];
    readonly codebooks: readonly number[];
    /** Latent frames at the start of each window that are context, and are not scored. */
    readonly contextFrames: number;
    readonly precision: Precision;
    readonly tokenizer?: string;
  };
}

/** The first latent frame has none to repeat, and those of given frames are no prediction. */
function contextFrames({ grid: [t], givenFrames = 0, domain }: Prior): number {
  return Math.min(t - 1, Math.max(1, Math.ceil(givenFrames / (domain.tokenizer?.spec.stride[0] ?? 1))));
}

/** Visits each scored code of a batch, with that in its place in the previous latent frame. */
async function eachScored(
  prior: Prior,
  { codes }: CodeBatch,
  visit: (codebook: number, code: number, previous: number | undefined, index: number) => void,
): Promise<void> {
  const [, t, h, w, books] = codes.shape;
  const [values, frameSize, first] = [await codes.ints(), h * w * books, contextFrames(prior)];
  values.forEach((code, i) => {
    const frame = Math.floor(i / frameSize) % t;
    if (frame >= first) visit(i % books, code, frame > 0 ? values[i - frameSize] : undefined, i);
  });
}

export const scoringBatch = ({ grid: [t, h, w] }: Prior): number => Math.ceil(BATCH_CELLS / (t * h * w));

export async function collect(
  batches: AsyncIterable<CodeBatch>,
  task: string,
  options: TaskOptions,
): Promise<CodeBatch[]> {
  const all: CodeBatch[] = [];
  for await (const batch of batches) {
    options.signal?.throwIfAborted();
    options.onProgress?.({ task, done: countWindows(all) + batch.codes.shape[0] });
    all.push(batch);
  }
  return all;
}

const countWindows = (batches: readonly CodeBatch[]): number =>
  batches.reduce((sum, { codes }) => sum + codes.shape[0], 0);

export async function baselineBits(
  prior: Prior,
  training: readonly CodeBatch[],
  heldOut: readonly CodeBatch[],
): Promise<PriorScores["baselines"]> {
  const baselines = prior.domain.codes.codebooks.map((size) => new Baselines(size));
  for (const batch of training)
    await eachScored(prior, batch, (m, code, previous) => baselines[m].observe(code, previous));
  const fitted = baselines.map((baseline) => baseline.fit());
  let [frequencies, repeat, count] = [0, 0, 0];
  for (const batch of heldOut) {
    await eachScored(prior, batch, (m, code, previous) => {
      const bits = fitted[m](code, previous);
      frequencies += bits.frequencies;
      repeat += bits.repeat;
      count++;
    });
  }
  return { frequencies: frequencies / count, repeat: repeat / count };
}

export async function modelBits(
  prior: Prior,
  score: Compiled<[batch: CodeBatch], Tensor>,
  batches: readonly CodeBatch[],
  { signal, onProgress }: TaskOptions = {},
): Promise<number> {
  const parts = await mapOverRanks(batches, async (batch, done) => {
    signal?.throwIfAborted();
    const nats = await (await score(batch)).floats();
    const part = { sum: 0, count: 0 };
    await eachScored(prior, batch, (_m, _code, _previous, index) => {
      part.sum += nats[index];
      part.count++;
    });
    onProgress?.({ task: "scoring", done: done + 1, total: batches.length });
    return part;
  });
  const total = (field: "sum" | "count"): number => parts.reduce((sum, part) => sum + part[field], 0);
  return total("sum") / total("count") / Math.LN2;
}

/** Held-out bits per code, beside two baselines that are fitted on the training split. */
export async function evaluatePrior(
  prior: Prior,
  data: Dataset | CodeFile,
  options: EvaluateOptions = {},
): Promise<PriorScores> {
  const { split = "test", limit = 512, precision = "float32" } = options;
  const windows = await codeWindows(prior, data);
  const heldOut = await collect(windows.sweep(split, scoringBatch(prior), limit), "encoding", options);
  const training = await collect(windows.sweep("train", scoringBatch(prior), limit), "fitting baselines", options);
  const score = compile((batch: CodeBatch) => prior.surprise(batch), { precision });
  try {
    return {
      bitsPerCode: await modelBits(prior, score, heldOut, options),
      baselines: await baselineBits(prior, training, heldOut),
      protocol: {
        data: data.path,
        split,
        windows: countWindows(heldOut),
        fittedWindows: countWindows(training),
        grid: prior.grid,
        codebooks: prior.domain.codes.codebooks,
        contextFrames: contextFrames(prior),
        precision,
        tokenizer: await prior.domain.tokenizer?.identity(),
      },
    };
  } finally {
    await score.dispose();
  }
}
