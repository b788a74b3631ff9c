import { choose, type Key, normal, type Tensor, tensor, uniform } from "@reverie/tensor";
import type { Statistics } from "../quantizer.js";

/** `count` of the rows [N, ...] in random order. Too few rows are repeated, with a little noise to tell them apart. */
export function sampleRows(rows: Tensor, count: number, key: Key): Tensor {
  const [available, ...rest] = rows.shape;
  const total = Math.ceil(count / available) * available;
  const picks = choose(key.fold("rows"), total, count);
  if (total === available) return rows.take(picks);
  const noise = normal(key.fold("noise"), [total, ...rest]).mul(0.01 / Math.sqrt(rest[rest.length - 1]));
  return rows.take(picks.mod(available)).add(noise.take(picks));
}

const BIDS = Array.from({ length: 64 }, (_, exponent) => 2 ** (exponent - 32));

/**
 * Offers candidates [R, d] for restarts in a form that survives summing over batches. Each is weighted by a random
 * power of two, so one batch's offer nearly always outweighs the rest, and a lone offer comes back exactly.
 */
export function offer(candidates: Tensor, key: Key): Statistics {
  const bids = tensor(BIDS).take(uniform(key, [candidates.shape[0], 1]).mul(BIDS.length).floor().cast("int32"));
  return { offers: candidates.mul(bids), bids };
}

export function accepted({ offers, bids }: Statistics): Tensor {
  return offers.div(bids);
}
