import { type AttentionOptions, attention, type Shape, ShapeError, type Tensor, Variable } from "@reverie/tensor";
import type { Mode } from "./mode.js";
import type { Rotation } from "./rotary.js";

interface CacheSize extends Pick<AttendOptions, "heads" | "keyHeads"> {
  readonly batch: Shape;
  readonly capacity: number;
  /** Of the queries, over all heads. */
  readonly width: number;
  readonly valueWidth?: number;
}

/** One layer's keys and values so far. Its capacity is fixed, so decoding compiles once for all positions. */
export class KeyValueCache {
  /** [...batch, heads, capacity, width / heads]. For grouped queries, [...batch, keyHeads, 1, …]. */
  readonly keys: Variable;
  readonly values: Variable;

  constructor({ batch, heads, keyHeads = heads, capacity, width, valueWidth = width }: CacheSize) {
    const headAxes = keyHeads === heads ? [heads] : [keyHeads, 1];
    this.keys = new Variable([...batch, ...headAxes, capacity, width / heads]);
    this.values = new Variable([...batch, ...headAxes, capacity, valueWidth / heads]);
  }
}

export interface AttendOptions extends Omit<AttentionOptions, "dropout"> {
  readonly heads: number;
  /** Heads of the keys and values, each shared by a run of query heads (Ainslie et al., 2023). Default: `heads`. */
  readonly keyHeads?: number;
  /** Turns the queries, and the keys before they are cached. */
  readonly rotation?: Rotation;
  /** The axis to attend along; the others are batch axes. Default −2. */
  readonly axis?: number;
  /** The given keys and values are stored at `position`, and the queries attend to the whole cache. */
  readonly cache?: KeyValueCache;
  /** The share of attention weights dropped in training. */
  readonly dropout?: number;
}

/**
 * Multi-head attention over projected queries, keys and values, for causal, sparse, axial, cross and cached use.
 * q [..., Q, heads·D], k [..., K, keyHeads·D], v [..., K, keyHeads·E] -> [..., Q, heads·E]
 */
export function attend(q: Tensor, k: Tensor, v: Tensor, options: AttendOptions, mode?: Mode): Tensor {
  const { heads, keyHeads = heads, axis = -2, cache, position, rotation, dropout: rate = 0 } = options;
  if (heads % keyHeads !== 0) throw new ShapeError(`attend: ${keyHeads} key heads do not divide ${heads} heads`);
  const along = (axis + q.rank) % q.rank;
  const order = [...[...q.shape.keys()].slice(0, -1).filter((other) => other !== along), q.rank - 1, along, q.rank];
  const toHeads = (x: Tensor, count: number): Tensor =>
    x.reshape([...x.shape.slice(0, -1), count, -1]).transpose(order);
  const turned = (x: Tensor): Tensor => rotation?.apply(x) ?? x;
  // Heads become [keyHeads, group], so that keys broadcast over their group and are never copied.
  const grouped = (x: Tensor): Tensor =>
    keyHeads === heads || x.rank < 3 ? x : x.reshape(x.shape.toSpliced(-3, 1, x.shape.at(-3) === 1 ? 1 : keyHeads, -1));
  const queries = turned(toHeads(q, heads));
  let [keys, values] = [turned(toHeads(k, keyHeads)), toHeads(v, keyHeads)].map(grouped);
  if (cache) {
    if (!position) throw new ShapeError("attend: a cache needs the position to write at");
    cache.keys.assign(cache.keys.overwrite(-2, position, keys));
    cache.values.assign(cache.values.overwrite(-2, position, values));
    [keys, values] = [cache.keys, cache.values];
  }
  const dropout = mode?.dropoutKey && { rate, key: mode.dropoutKey };
  const mask = options.mask && grouped(options.mask);
  const mixed = attention(grouped(queries), keys, values, { ...options, mask, dropout });
  return mixed
    .reshape(queries.shape.with(-1, -1))
    .transpose(order.map((_, place) => order.indexOf(place)))
    .reshape([...q.shape.slice(0, -1), -1]);
}
