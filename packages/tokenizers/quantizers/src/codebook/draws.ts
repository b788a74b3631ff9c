import { choose, type Key, normal, type Tensor } from "@reverie/tensor";

/** `count` of the rows [N, ...] in random order. Too few rows are repeated, with a little noise to tell them apart. */
export function sampleRows(rows: Tensor, count: number, key: Key): Tensor {
  const [available, ...rest] = rows.shape;
  const total = Math.ceil(count / available) * available;
  const picks = choose(key.fold("rows"), total, count);
  if (total === available) return rows.take(picks);
  const noise = normal(key.fold("noise"), [total, ...rest]).mul(0.01 / Math.sqrt(rest[rest.length - 1]));
  return rows.take(picks.mod(available)).add(noise.take(picks));
}
