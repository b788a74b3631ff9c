// Jukebox's factored attention. The context is cut into rows, and each kind of layer looks one way across them.
import { attend, KeyValueCache } from "@reverie/nn";
import { arange, type Tensor } from "@reverie/tensor";
import type { AttentionKind } from "../config.js";

export interface Layout {
  readonly kind: AttentionKind;
  readonly heads: number;
  /** Positions in the context, and in one row. */
  readonly length: number;
  readonly row: number;
  /** The first positions, which hold the lyrics, and which prime attention sees. */
  readonly prime: number;
}

const column = (x: Tensor): Tensor => x.reshape([-1, 1]);

/** A whole context at once. q [B, N, A], k [B, N, A], v [B, N, E] -> [B, N, E]; cross-attention has its own keys. */
export function attendAll(q: Tensor, k: Tensor, v: Tensor, { kind, heads, length, row, prime }: Layout): Tensor {
  if (kind === "cross") return attend(q, k, v, { heads });
  if (kind === "dense") return attend(q, k, v, { heads, causal: true });
  if (kind === "prime") {
    const mask = arange(prime).le(column(arange(length)));
    return attend(q, k.slice(1, 0, prime), v.slice(1, 0, prime), { heads, mask });
  }
  const [queries, keys, values] = [q, k, v].map((x) => x.rearrange("b (r c) a -> b r c a", { c: row }));
  const above = (x: Tensor): Tensor => x.pad(1, 1, 0).slice(1, 0, -1);
  const mixed =
    kind === "previous-row"
      ? attend(queries, above(keys), above(values), { heads })
      : attend(queries, keys, values, { heads, causal: true, axis: kind === "row" ? 2 : 1 });
  return mixed.rearrange("b r c a -> b (r c) a");
}

/** Each kind keeps only what it can look at again. Cross-attention keeps nothing. */
export function createCache(layout: Layout, batch: number, width: number): KeyValueCache | undefined {
  const { kind, heads, length, row, prime } = layout;
  if (kind === "cross") return undefined;
  // Positions after the prime ones are written to a spare row, which nothing reads.
  const capacity = { row, "previous-row": 2 * row, prime: prime + row, column: length, dense: length }[kind];
  return new KeyValueCache({ batch: [batch], heads: kind === "column" ? 1 : heads, capacity, width });
}

/** Positions from `start` on, which must lie in one row. q, k, v [B, n, A] -> [B, n, A] */
export function attendCached(
  [q, k, v]: readonly Tensor[],
  { kind, heads, length, row, prime }: Layout,
  cache: KeyValueCache,
  start: Tensor,
): Tensor {
  const positions = column(arange(q.shape[1]).add(start)); // [n, 1]
  if (kind === "row") return attend(q, k, v, { heads, cache, causal: true, position: start.mod(row) });
  if (kind === "prime") {
    const mask = arange(prime + row).le(positions.minimum(prime - 1));
    return attend(q, k, v, { heads, cache, mask, position: start.minimum(prime) });
  }
  if (kind === "previous-row") {
    const position = start.mod(2 * row);
    const mask = arange(2 * row)
      .div(row)
      .eq(position.div(row))
      .not();
    return attend(q, k, v, { heads, cache, mask, position }).mul(start.ge(row).cast("float32"));
  }
  if (kind !== "column") return attend(q, k, v, { heads, cache, causal: true, position: start });

  // Each query gathers its own column, so that it meets one key for each row and not the whole cache.
  const places = arange(length / row)
    .mul(row)
    .add(positions.mod(row)); // [n, rows]
  const [keys, values] = [cache.keys, cache.values].map((kept, i) => {
    kept.assign(kept.overwrite(2, start, [k, v][i].rearrange("b n a -> b 1 n a")));
    return kept.take(places, 2).rearrange("b 1 n r a -> b n r a");
  });
  const mask = places.le(positions).rearrange("n r -> n 1 1 r");
  return attend(q.rearrange("b n a -> b n 1 a"), keys, values, { heads, mask }).rearrange("b n 1 a -> b n a");
}
