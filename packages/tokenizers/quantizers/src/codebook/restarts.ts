import { type Key, type Tensor, tensor, uniform, type Variable } from "@reverie/tensor";
import type { Statistics } from "../quantizer.js";

/** An entry restarts once it has missed this many of the choices that an even share would have given it. */
const PATIENCE = 20;
const BIDS = Array.from({ length: 64 }, (_, exponent) => 2 ** (exponent - 32));

/** Adds a step's counts [R] to what each entry has missed since it was last chosen, and says which restart, [R]. */
export function takeUnused(missed: Variable, counts: Tensor): Tensor {
  const total = missed.add(counts.mean()).mul(counts.eq(0).cast("float32"));
  const unused = total.ge(PATIENCE);
  missed.assign(total.mul(unused.not().cast("float32")));
  return unused;
}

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
