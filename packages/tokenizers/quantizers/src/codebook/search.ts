import { arange, concat, full, oneHot, randomKey, stack, type Tensor, tensor, topK } from "@reverie/tensor";

/** Lower than any real score, and still finite when several are added. */
const EXCLUDED = -1e30;
/** About as many scores as stay in a processor's cache, and as many as are worth holding at once. */
const CACHED_SCORES = 2 ** 19;
const MAX_SCORES = 2 ** 26;

/** How many vectors to search together, when each makes this many scores. Too few spend their time on the entries. */
export function searchChunk(scores: number): number {
  return Math.ceil(Math.max(CACHED_SCORES / scores, Math.min(32, MAX_SCORES / scores)));
}

/**
 * vectors [..., d], entries [R, d] -> [..., R]: half of what subtracting each entry takes off the vector's squared
 * length, so the nearest entry has the highest gain. The entries form G equal groups, each with an offset in [..., G].
 */
export function gains(vectors: Tensor, entries: Tensor, offsets?: Tensor): Tensor {
  const left = [vectors, full(vectors.shape.with(-1, 1), 1)];
  const right = [entries, entries.square().sum(1, { keepDims: true }).mul(-0.5)];
  if (offsets) {
    const [rows, groups] = [entries.shape[0], offsets.shape[offsets.rank - 1]];
    left.push(offsets);
    right.push(oneHot(arange(rows).div(rows / groups), groups));
  }
  // As more columns of one product, the other terms need no pass of their own over the large result.
  return concat(left, -1).matmul(concat(right, 1), { transposeB: true });
}

/** scores [N, R] -> the first place of each row's highest, [N, 1] */
export function bestOf(scores: Tensor): Tensor {
  const [count, length] = scores.shape;
  const block = length > 1024 ? 64 : 32;
  if (length < 256 || length % block !== 0) return column(scores.argmax(1));
  // The runtime finds a maximum several times faster than its place, so only the best block is searched for that.
  const blocks = scores.reshape([count, -1, block]);
  const best = column(blocks.max(2).argmax(1));
  return best.mul(block).add(inherit(blocks, best).argmax(2));
}

/** vectors [N, M, d], entries [M, K, d] -> the nearest entry to each piece, [N, M] */
export function searchPieces(vectors: Tensor, entries: Tensor): Tensor {
  const pieces = unstack(vectors, 1);
  return concat(
    unstack(entries, 0).map((codebook, m) => bestOf(gains(pieces[m], codebook))),
    1,
  );
}

function unstack(x: Tensor, axis: number): Tensor[] {
  return x.split(x.shape[axis], axis).map((part) => part.reshape(x.shape.toSpliced(axis, 1)));
}

/** values [N, B, ...], parents [N, C] -> [N, C, ...] */
function inherit(values: Tensor, parents: Tensor): Tensor {
  const [count, beam, ...rest] = values.shape;
  return values.reshape([count * beam, ...rest]).take(parents.add(arange(count).mul(beam).reshape([count, 1])));
}

/** The best `count` ways to add an entry to one of the beam's residuals [N, B, D], given their scores [N, B, R]. */
function bestExtensions(scores: Tensor, count: number): { scores: Tensor; parents: Tensor; rows: Tensor } {
  const [vectors, beam, choices] = scores.shape;
  const flat = scores.reshape([vectors, beam * choices]);
  const best = count === 1 ? bestOf(flat) : topK(flat, Math.min(count, beam * choices)).indices;
  return { scores: flat.takeAlong(best, 1), parents: best.div(choices), rows: best.mod(choices) };
}

export const column = (x: Tensor): Tensor => x.reshape([...x.shape, 1]);

/** Beam search through the codebooks in order. vectors [N, D], entries [M, K, D] -> [N, M] */
export function searchInOrder(vectors: Tensor, entries: Tensor, beam: number): Tensor {
  const codebooks = unstack(entries, 0);
  let residuals = vectors.rearrange("n d -> n 1 d");
  let scores = full([vectors.shape[0], 1], 0);
  let codes: Tensor[] = [];
  for (const [m, codebook] of codebooks.entries()) {
    const best = bestExtensions(gains(residuals, codebook, column(scores)), m === codebooks.length - 1 ? 1 : beam);
    residuals = inherit(residuals, best.parents).sub(codebook.take(best.rows));
    codes = [...codes.map((code) => code.takeAlong(best.parents, 1)), best.rows];
    scores = best.scores;
  }
  return stack(codes, 2).reshape([-1, codebooks.length]);
}

/**
 * Beam search through the codebooks in any order (Babenko and Lempitsky, 2014).
 * vectors [N, D], entries [M, K, D] -> [N, M]
 */
export function searchAnyOrder(vectors: Tensor, entries: Tensor, beam: number): Tensor {
  const [codebooks, size, width] = entries.shape;
  const count = vectors.shape[0];
  const table = entries.reshape([-1, width]);
  const labels = rowLabels(codebooks, size);
  let residuals = vectors.rearrange("n d -> n 1 d");
  let scores = full([count, 1], 0);
  let codes = full([count, 1, codebooks], -1, "int32");
  let names = full([count, 1], 0, "int32");
  for (let length = 1; length <= codebooks; length++) {
    const offsets = codes.ge(0).cast("float32").mul(EXCLUDED).add(column(scores)); // [N, B, M]
    // A set of n entries can be reached from n parents, so n·B candidates hold B different ones.
    const wanted = length === codebooks ? 1 : Math.min(length, beam) * beam;
    let { scores: best, parents, rows } = bestExtensions(gains(residuals, table, offsets), wanted);
    if (best.shape[1] > beam) {
      const repeats = isRepeat(names.takeAlong(parents, 1).add(labels.take(rows)));
      const kept = topK(best.add(repeats.mul(EXCLUDED)), beam);
      [best, parents, rows] = [kept.values, parents.takeAlong(kept.indices, 1), rows.takeAlong(kept.indices, 1)];
    }
    const place = column(rows.div(size)).eq(arange(codebooks)).cast("int32");
    codes = inherit(codes, parents).add(place.mul(column(rows.mod(size).add(1))));
    residuals = inherit(residuals, parents).sub(table.take(rows));
    names = names.takeAlong(parents, 1).add(labels.take(rows));
    scores = best;
  }
  return codes.reshape([count, codebooks]);
}

/** A random integer for each row. Their sum names a set of rows whatever its order; a rare clash costs one candidate. */
function rowLabels(codebooks: number, size: number): Tensor {
  const random = randomKey(0).random();
  return tensor(Int32Array.from({ length: codebooks * size }, () => random.integer(2 ** 31 / codebooks)));
}

/** names [N, C] -> 1 where the same name occurs earlier in the row, else 0 */
function isRepeat(names: Tensor): Tensor {
  const same = column(names).eq(names.rearrange("n c -> n 1 c"));
  return same.cast("float32").argmax(2).lt(arange(names.shape[1])).cast("float32");
}
