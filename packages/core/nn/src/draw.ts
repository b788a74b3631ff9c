import { softmax, type Tensor, topK, where } from "@reverie/tensor";

export interface DrawOptions {
  /** Divides the logits. Default 1; 0 always takes the likeliest code. */
  readonly temperature?: number;
  /** Draw from only this many of the likeliest codes. */
  readonly topK?: number;
  /** Then draw from only the fewest likeliest codes that hold this share of the probability. */
  readonly topP?: number;
}

/**
 * Takes the first code whose cumulative probability exceeds the uniform. Codes that tie with the last one kept by
 * top-k or top-p are kept too. logits [..., codes], uniforms [...] in (0, 1) -> int32 [...]
 */
export function drawCode(logits: Tensor, uniforms: Tensor, options: DrawOptions = {}): Tensor {
  const { temperature = 1 } = options;
  if (temperature === 0) return logits.argmax(-1);
  const cumulative = truncate(softmax(logits.div(temperature)), options).cumsum(-1);
  const threshold = uniforms.reshape([...uniforms.shape, 1]).mul(cumulative.slice(-1, -1));
  return cumulative.gt(threshold).cast("float32").argmax(-1);
}

/** Sets the probabilities that top-k and top-p leave out to zero. */
function truncate(probabilities: Tensor, { topK: count, topP }: DrawOptions): Tensor {
  if (count === undefined && topP === undefined) return probabilities;
  const codes = probabilities.shape[probabilities.rank - 1];
  const sorted = topK(probabilities, Math.min(count ?? codes, codes)).values;
  const cumulative = sorted.cumsum(-1);
  const needed = cumulative.sub(sorted).lt(cumulative.slice(-1, -1).mul(topP ?? 1));
  const least = where(needed, sorted, 1).min(-1, { keepDims: true });
  return where(probabilities.ge(least), probabilities, 0);
}
