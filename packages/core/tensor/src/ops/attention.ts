import { broadcastShapes, formatShape, range, ShapeError, sameShape } from "../graph/shape.js";
import { expectType, node, type Tensor } from "../graph/tensor.js";
import type { Key } from "../key.js";
import { softmax } from "./activations.js";
import { arange, indices, scalar, tensor } from "./create.js";
import { where } from "./elementwise.js";
import { concat } from "./layout.js";
import { matmul } from "./matmul.js";
import { dropoutFactor } from "./random.js";

/** Sparse attention: positions come in blocks of `size`, and `allowed[q][k]` lets query block q see key block k. */
export interface BlockLayout {
  readonly size: number;
  readonly allowed: readonly (readonly boolean[])[];
}

export interface AttentionOptions {
  /** A query sees no later key. */
  readonly causal?: boolean;
  /** The first query's position among the keys, as an int32 scalar. For keys that come from a cache. */
  readonly position?: Tensor;
  readonly blocks?: BlockLayout;
  /** Booleans that broadcast to [..., queries, keys], true where attending is allowed. */
  readonly mask?: Tensor;
  /** Default 1/√(query width). */
  readonly scale?: number;
  /** Drops attention weights. */
  readonly dropout?: { readonly rate: number; readonly key: Key };
}

/** Added to a forbidden score. Finite, so that a query that may see nothing gives no NaN. */
const FORBIDDEN = -1e30;
/** Causal attention is cut into at most this many runs of queries, each at least this long. */
const MOST_RUNS = 8;
const SHORTEST_RUN = 64;

/** q [..., Q, D], k [..., K, D], v [..., K, E] -> [..., Q, E] */
export function attention(q: Tensor, k: Tensor, v: Tensor, options: AttentionOptions = {}): Tensor {
  expectType("attention", "float32", q, k, v);
  if (q.rank < 2 || q.shape.at(-1) !== k.shape.at(-1) || !sameShape(k.shape.slice(0, -1), v.shape.slice(0, -1))) {
    const [queries, keys, values] = [q, k, v].map((x) => formatShape(x.shape));
    throw new ShapeError(`attention: queries ${queries}, keys ${keys} and values ${values} do not fit together`);
  }
  const [queries, keys] = [q.shape[q.rank - 2], k.shape[k.rank - 2]];
  const { blocks, causal, position, mask } = options;
  if (blocks && blocks.allowed.length * blocks.size < keys) {
    throw new ShapeError(`attention: the layout covers ${blocks.allowed.length * blocks.size} keys of ${keys}`);
  }
  if (!position && !mask && queries === keys) {
    if (blocks && keys % blocks.size === 0) return blockSparse(q, k, v, blocks, options);
    if (causal && !blocks) return causalRuns(q, k, v, options);
  }
  return dense(q, k, v, maskBias(queries, keys, options), options);
}

function dense(q: Tensor, k: Tensor, v: Tensor, bias: Tensor, { scale, dropout }: AttentionOptions): Tensor {
  const batch = broadcastShapes("attention", [q.shape.slice(0, -2), k.shape.slice(0, -2)]);
  const [queries, width] = q.shape.slice(-2);
  const scores = [...batch, queries, k.shape[k.rank - 2]];
  if (!sameShape(broadcastShapes("attention mask", [scores, bias.shape]), scores)) {
    throw new ShapeError(
      `attention: the mask ${formatShape(bias.shape)} is larger than the scores ${formatShape(scores)}`,
    );
  }
  const keep = dropout?.rate ? dropoutFactor(dropout.key, scores, dropout.rate) : scalar(1);
  const shape = [...batch, queries, v.shape[v.rank - 1]];
  return node({ kind: "attention", scale: scale ?? width ** -0.5 }, [q, k, v, bias, keep], shape);
}

export function attentionWeights(q: Tensor, k: Tensor, bias: Tensor, scale: number): Tensor {
  return softmax(matmul(q, k, { transposeB: true, scale, rough: true }).add(bias));
}

function maskBias(queries: number, keys: number, { causal, position, blocks, mask }: AttentionOptions): Tensor {
  const query = arange(queries).add(position ?? 0); // [Q]
  const rules = mask ? [mask] : [];
  if (causal) rules.push(arange(keys).le(query.reshape([queries, 1])));
  if (blocks) {
    const table = tensor(Uint8Array.from(blocks.allowed.flat(), Number), [
      blocks.allowed.length,
      blocks.allowed.length,
    ]);
    rules.push(table.take(query.div(blocks.size), 0).take(arange(keys).div(blocks.size), 1));
  }
  if (rules.length === 0) return scalar(0);
  const allowed = rules.reduce((all, rule) => all.and(rule));
  return where(allowed, 0, FORBIDDEN);
}

/** A constant bias [queries, keys]. */
function biasTable(queries: number, keys: number, allowed: (query: number, key: number) => boolean): Tensor {
  const table = new Float32Array(queries * keys);
  for (let i = 0; i < table.length; i++) if (!allowed(Math.floor(i / keys), i % keys)) table[i] = FORBIDDEN;
  return tensor(table, [queries, keys]);
}

/** Each run of queries meets only the keys up to its end, which skips most of the masked half. */
function causalRuns(q: Tensor, k: Tensor, v: Tensor, options: AttentionOptions): Tensor {
  const length = q.shape[q.rank - 2];
  const run = Math.max(SHORTEST_RUN, Math.ceil(length / MOST_RUNS));
  const outputs = range(Math.ceil(length / run)).map((i) => {
    const [start, end] = [i * run, Math.min(length, (i + 1) * run)];
    const bias = biasTable(end - start, end, (query, key) => key <= start + query);
    const dropout = options.dropout && { ...options.dropout, key: options.dropout.key.fold(i) };
    return dense(q.slice(-2, start, end), k.slice(-2, 0, end), v.slice(-2, 0, end), bias, { ...options, dropout });
  });
  return concat(outputs, -2);
}

/** Each block of queries gathers the key blocks that it may see, filled up to one length with forbidden ones. */
function blockSparse(
  q: Tensor,
  k: Tensor,
  v: Tensor,
  { size, allowed }: BlockLayout,
  options: AttentionOptions,
): Tensor {
  const count = q.shape[q.rank - 2] / size;
  const seen = range(count).map((row) => range(options.causal ? row + 1 : count).filter((key) => allowed[row][key]));
  const slots = Math.max(1, ...seen.map((blocks) => blocks.length));
  const gathered = indices(seen.flatMap((blocks, row) => range(slots).map((slot) => blocks[slot] ?? row)));
  const inBlocks = (x: Tensor): Tensor => x.rearrange("... (n s) d -> ... n s d", { s: size });
  const gather = (x: Tensor): Tensor =>
    inBlocks(x).take(gathered, -3).rearrange("... (n m) s d -> ... n (m s) d", { m: slots });
  const bias = biasTable(count * size, slots * size, (query, column) => {
    const block = seen[Math.floor(query / size)].at(Math.floor(column / size));
    return block !== undefined && (!options.causal || block * size + (column % size) <= query);
  });
  return dense(inBlocks(q), gather(k), gather(v), inBlocks(bias), options).rearrange("... n s d -> ... (n s) d");
}
