import { concat, type Tensor } from "@reverie/tensor";
import type { QuantizerConfig } from "../config.js";
import { searchAnyOrder, searchInOrder, searchPieces } from "./search.js";

/** How M entries of width d make up a vector of width D. */
export interface Scheme {
  /** Entries are added (d = D), or else laid side by side (d = D/M). */
  readonly sums: boolean;
  /** vectors [N, D], entries [M, K, d] -> codes [N, M] */
  search(vectors: Tensor, entries: Tensor, beam: number): Tensor;
  /** vectors [N, D], their chosen entries [N, M, d] -> where each vector would have those entries be, [N, M, d] */
  targets(vectors: Tensor, chosen: Tensor): Tensor;
  /** A sample of vectors [K, D] -> first entries [K, M, d] */
  seed(sample: Tensor, codebooks: number): Tensor;
}

const cut = (vectors: Tensor, pieces: number): Tensor => vectors.reshape([vectors.shape[0], pieces, -1]);

/** The first codebook takes the vectors. Each later one takes differences between them, at half the scale. */
function seedStages(sample: Tensor, codebooks: number): Tensor {
  const vectors = cut(sample, 1);
  const stages = [vectors];
  for (let m = 1; m < codebooks; m++) {
    const shift = 1 + ((m - 1) % (sample.shape[0] - 1));
    const others = concat([vectors.slice(0, shift), vectors.slice(0, 0, shift)], 0);
    stages.push(vectors.sub(others).mul(0.5 ** (m + 1)));
  }
  return concat(stages, 1);
}

const product: Scheme = {
  sums: false,
  search: (vectors, entries) => searchPieces(cut(vectors, entries.shape[0]), entries),
  targets: (vectors, chosen) => vectors.reshape(chosen.shape),
  seed: cut,
};

const residual: Scheme = {
  sums: true,
  search: searchInOrder,
  targets: (vectors, chosen) => cut(vectors, 1).sub(chosen.cumsum(1)).add(chosen),
  seed: seedStages,
};

const additive: Scheme = {
  sums: true,
  search: searchAnyOrder,
  // All codebooks move at once, so each takes a share of the error; taking all of it would overshoot.
  targets: (vectors, chosen) => chosen.add(cut(vectors.sub(chosen.sum(1)), 1).div(chosen.shape[1])),
  seed: seedStages,
};

export function schemeOf({ method, codebooks }: QuantizerConfig): Scheme {
  if (codebooks > 1 && method === "residual") return residual;
  return codebooks > 1 && method === "additive" ? additive : product;
}
