import { arange, full, scatterAdd, type Tensor } from "@reverie/tensor";
import type { Quantized } from "./quantizer.js";

/** codes [..., M] -> their rows in a table that holds the M codebooks one after another. */
export function rowsOf(codes: Tensor, size: number): Tensor {
  return codes.add(arange(codes.shape[codes.rank - 1]).mul(size));
}

/** codes [..., M] -> how often each occurs, float32 [M, K] */
export function countCodes(codes: Tensor, size: number): Tensor {
  const codebooks = codes.shape[codes.rank - 1];
  const rows = rowsOf(codes, size).reshape([-1]);
  return scatterAdd(full(rows.shape, 1), rows, codebooks * size).reshape([codebooks, size]);
}

/** shares [..., K] -> nats [...] */
export function entropy(shares: Tensor): Tensor {
  return shares.mul(shares.add(1e-10).log()).sum(-1).neg();
}

/** counts [M, K] -> the share of codes in use and their perplexity, [M] each */
export function usageOf(counts: Tensor): Quantized["metrics"] {
  const shares = counts.div(counts.sum(1, { keepDims: true }));
  return {
    usage: counts.gt(0).cast("float32").mean(1),
    perplexity: entropy(shares).exp(),
  };
}

export function batchMetrics(codes: Tensor, size: number): Quantized["metrics"] {
  const { usage, perplexity } = usageOf(countCodes(codes, size));
  return { usage: usage.mean(), perplexity: perplexity.mean() };
}
