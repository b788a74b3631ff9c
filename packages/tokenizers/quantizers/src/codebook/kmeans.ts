import { compile, concat, full, type Key, scatterAdd, stack, type Tensor, tensor, topK, where } from "@reverie/tensor";
import type { QuantizerConfig } from "../config.js";
import { sampleRows } from "./draws.js";
import { schemeOf } from "./schemes.js";
import { bestOf, gains, searchChunk } from "./search.js";

const ROUNDS = 10;
/** More vectors than this for each entry, or more distances than this in a round, add time and little else. */
const VECTORS_PER_ENTRY = 128;
const MAX_DISTANCES = 2 ** 25;
/** Fewer than this leave nearly no error for the next stage to learn from. */
export const FEWEST_PER_ENTRY = 4;

/** Centres [K, d], and what they leave of the vectors, [N, d]. */
interface Clusters {
  readonly centres: Tensor;
  readonly errors: Tensor;
}

/** Moves each centre to the mean of its vectors. Those that nothing chose go to the vectors that are served worst. */
function recentre(vectors: Tensor, codes: Tensor, size: number): Clusters {
  const counts = scatterAdd(full(codes.shape, 1), codes, size).reshape([size, 1]);
  const means = scatterAdd(vectors, codes, size).div(counts.maximum(1));
  const errors = vectors.sub(means.take(codes));
  const worst = topK(errors.square().sum(1), size).indices;
  return { centres: where(counts.gt(0), means, vectors.take(worst)), errors };
}

/** vectors [N, D] -> entries [M, K, d], by k-means on each piece or on what each stage leaves. */
export async function kmeansEntries(vectors: Tensor, config: QuantizerConfig, size: number, key: Key): Promise<Tensor> {
  const { codebooks, method } = config;
  const draw = compile(sampleRows);
  const nearest = compile((points: Tensor, centres: Tensor) => bestOf(gains(points, centres)));
  const move = compile(recentre);
  const wanted = Math.max(FEWEST_PER_ENTRY * size, Math.min(VECTORS_PER_ENTRY * size, MAX_DISTANCES / size));
  const sample = await draw(vectors, Math.max(size, Math.min(vectors.shape[0], Math.floor(wanted))), key);

  /** One round of Lloyd's algorithm, in chunks, since all the distances to a large codebook do not fit in memory. */
  const round = async (points: Tensor, centres: Tensor): Promise<Clusters> => {
    const [count, width] = points.shape;
    const [values, codes, chunk] = [await points.floats(), new Int32Array(count), searchChunk(size)];
    for (let start = 0; start < count; start += chunk) {
      const part = values.subarray(start * width, (start + chunk) * width);
      codes.set(await (await nearest(tensor(part, [part.length / width, width]), centres)).ints(), start);
    }
    return move(points, tensor(codes), size);
  };

  const cluster = async (points: Tensor, m: number): Promise<Clusters> => {
    let clusters = { centres: await draw(points, size, key.fold(m)), errors: points };
    for (let i = 0; i < ROUNDS; i++) clusters = await round(points, clusters.centres);
    return clusters;
  };
  const byPieces = async (lengths: readonly number[]): Promise<Clusters[]> => {
    const found: Clusters[] = [];
    for (const piece of sample.split(lengths, 1)) found.push(await cluster(piece, found.length));
    return found;
  };
  const byStages = async (): Promise<Clusters[]> => {
    const found: Clusters[] = [];
    while (found.length < codebooks) found.push(await cluster(found.at(-1)?.errors ?? sample, found.length));
    return found;
  };

  try {
    const width = sample.shape[1];
    const lengths = Array.from({ length: codebooks }, (_, m) => Math.floor((width + m) / codebooks));
    if (!schemeOf(config).sums) return centresOf(await byPieces(lengths));
    const stages = await byStages();
    if (method !== "additive" || width < codebooks) return centresOf(stages);
    // Pieces suit independent dimensions and stages suit correlated ones. Additive codebooks can start as either.
    const pieces = await byPieces(lengths);
    const advantage = errorOf(stages.slice(-1)).sub(errorOf(pieces));
    return centresOf((await advantage.item()) > 0 ? widened(pieces, width) : stages);
  } finally {
    await Promise.all([draw.dispose(), nearest.dispose(), move.dispose()]);
  }
}

function centresOf(clusters: readonly Clusters[]): Tensor {
  return stack(
    clusters.map(({ centres }) => centres),
    0,
  );
}

function errorOf(clusters: readonly Clusters[]): Tensor {
  const errors = clusters.map((piece) => piece.errors);
  return concat(errors, 1).square().mean();
}

/** Pads each piece's centres with zeros, so that adding them lays them side by side. */
function widened(pieces: readonly Clusters[], width: number): Clusters[] {
  let end = 0;
  return pieces.map(({ centres, errors }) => {
    const start = end;
    end += centres.shape[1];
    return { centres: centres.pad(1, start, width - end), errors };
  });
}
