import { InputError, mapOverRanks, mean, type TaskOptions } from "@reverie/base";
import { assertTokenizer, type DiscreteTokenizer, encodeVideo, hasCodes, type Tokenizer } from "@reverie/contracts";
import type { Dataset, Preprocessing, Split } from "@reverie/datasets";
import { psnr, ssim } from "@reverie/metrics";
import type { Tensor } from "@reverie/tensor";
import { pooledPsnr, reconstruct, stillFrame, sweep } from "./scores.js";

export interface EvaluateOptions extends TaskOptions {
  /** Default "test". */
  readonly split?: Split;
  /** At most this many windows of each split, spread evenly. Default 2048. */
  readonly limit?: number;
}

interface Fidelity {
  /** In dB, of the mean squared error over all frames. */
  readonly psnr: number;
  /** The mean over frames. */
  readonly ssim: number;
}

interface CodebookUse {
  readonly size: number;
  /** The share of its codes that occur. */
  readonly usage: number;
  readonly perplexity: number;
}

export interface TokenizerScores extends Fidelity {
  /** With every code at its full width. A tokenizer without codes has none. */
  readonly bitsPerPixel?: number;
  /** Showing the training split's mean frame, always. */
  readonly baseline: Fidelity;
  /** Over the training split. */
  readonly codebooks: readonly CodebookUse[];
  readonly protocol: {
    readonly tokenizer: string;
    readonly data: string;
    readonly fingerprint: string;
    readonly preprocessing: Preprocessing;
    readonly split: Split;
    readonly window: number;
    /** How many were scored, and how many gave the baseline and the code use. */
    readonly frames: number;
    readonly trainingFrames: number;
  };
}

/** Scores a tokenizer's reconstructions of a split, beside the trivial baseline. */
export async function evaluateTokenizer(
  tokenizer: Tokenizer,
  dataset: Dataset,
  options: EvaluateOptions = {},
): Promise<TokenizerScores> {
  assertTokenizer(tokenizer);
  const { split = "test", limit = 2048 } = options;
  const { window, stride, codebooks } = tokenizer.spec;
  for (const needed of [split, "train"] as const) {
    if (dataset.clips(needed).some(({ frames }) => frames >= window)) continue;
    throw new InputError(`${dataset.path}: its ${needed} split has no clip of ${window} frames; use more footage`);
  }
  const windows = (of: Split, task: string): AsyncIterable<Tensor> =>
    sweep(dataset, task, { ...options, split: of, window, limit });

  const still = await stillFrame(windows("train", "averaging frames"));
  const scored = await mapOverRanks(windows(split, "scoring"), async (video) => [
    await perFrame(await reconstruct(tokenizer, video), video),
    await perFrame(still.show(video), video),
  ]);
  const [model, baseline] = [0, 1].map((which) => scored.map((pair) => pair[which]));
  const bits = codebooks?.reduce((sum, size) => sum + Math.log2(size), 0);
  const { path: data, fingerprint, preprocessing } = dataset;
  const counts = { frames: model.flatMap(({ psnr }) => psnr).length, trainingFrames: still.frames };
  return {
    ...pooled(model),
    bitsPerPixel: bits === undefined ? undefined : bits / (stride[0] * stride[1] * stride[2]),
    baseline: pooled(baseline),
    codebooks: hasCodes(tokenizer) ? await codebookUse(tokenizer, windows("train", "counting codes")) : [],
    protocol: { tokenizer: await tokenizer.identity(), data, fingerprint, preprocessing, split, window, ...counts },
  };
}

type PerFrame = Record<keyof Fidelity, number[]>;

async function perFrame(shown: Tensor, real: Tensor): Promise<PerFrame> {
  return { psnr: await psnr(shown, real), ssim: await ssim(shown, real) };
}

function pooled(parts: readonly PerFrame[]): Fidelity {
  return { psnr: pooledPsnr(parts.flatMap(({ psnr }) => psnr)), ssim: mean(parts.flatMap(({ ssim }) => ssim)) };
}

async function codebookUse(tokenizer: DiscreteTokenizer, videos: AsyncIterable<Tensor>): Promise<CodebookUse[]> {
  const tallies = tokenizer.spec.codebooks.map((size) => new Float64Array(size));
  for (const codes of await mapOverRanks(videos, async (video) => (await encodeVideo(tokenizer, video)).ints())) {
    for (let i = 0; i < codes.length; i++) tallies[i % tallies.length][codes[i]]++;
  }
  return tallies.map((tally) => {
    const used = tally.filter((count) => count > 0);
    const total = used.reduce((sum, count) => sum + count, 0);
    const entropy = used.reduce((sum, count) => sum - (count / total) * Math.log(count / total), 0);
    return { size: tally.length, usage: used.length / tally.length, perplexity: Math.exp(entropy) };
  });
}
