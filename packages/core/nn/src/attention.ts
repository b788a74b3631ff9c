import { type AttentionOptions, attention, type Shape, ShapeError, type Tensor, Variable } from "@reverie/tensor";
import type { Mode } from "./mode.js";

/** One layer's keys and values so far. Its capacity is fixed, so decoding compiles once for all positions. */
export class KeyValueCache {
  /** [...batch, heads, capacity, width / heads] */
  readonly keys: Variable;
  readonly values: Variable;

  constructor(size: { batch: Shape; heads: number; capacity: number; width: number; valueWidth?: number }) {
    const { batch, heads, capacity, width, valueWidth = width } = size;
    this.keys = new Variable([...batch, heads, capacity, width / heads]);
    this.values = new Variable([...batch, heads, capacity, valueWidth / heads]);
  }
}

export interface AttendOptions extends Omit<AttentionOptions, "dropout"> {
  readonly heads: number;
  /** The axis to attend along; the others are batch axes. Default −2. */
  readonly axis?: number;
  /** The given keys and values are stored at `position`, and the queries attend to the whole cache. */
  readonly cache?: KeyValueCache;
  /** The share of attention weights dropped in training. */
  readonly dropout?: number;
}

/**
 * Multi-head attention over projected queries, keys and values, for causal, sparse, axial, cross and cached use.
 * q [..., Q, heads·D], k [..., K, heads·D], v [..., K, heads·E] -> [..., Q, heads·E]
 */
export function attend(q: Tensor, k: Tensor, v: Tensor, options: AttendOptions, mode?: Mode): Tensor {
  const { heads, axis = -2, cache, position, dropout: rate = 0 } = options;
  const along = (axis + q.rank) % q.rank;
  const order = [...[...q.shape.keys()].slice(0, -1).filter((other) => other !== along), q.rank - 1, along, q.rank];
  const toHeads = (x: Tensor): Tensor => x.reshape([...x.shape.slice(0, -1), heads, -1]).transpose(order);
  let [keys, values] = [toHeads(k), toHeads(v)];
  if (cache) {
    if (!position) throw new ShapeError("attend: a cache needs the position to write at");
    cache.keys.assign(cache.keys.overwrite(-2, position, keys));
    cache.values.assign(cache.values.overwrite(-2, position, values));
    [keys, values] = [cache.keys, cache.values];
  }
  const dropout = mode?.dropoutKey && { rate, key: mode.dropoutKey };
  const mixed = attention(toHeads(q), keys, values, { ...options, dropout });
  return mixed.transpose(order.map((_, place) => order.indexOf(place))).reshape([...q.shape.slice(0, -1), -1]);
}
