import { currentRanks } from "@reverie/base";
import { type Key, type Tensor, tensor } from "@reverie/tensor";

/** Has each rank make a part of `count` samples from a key of its own, and gives runs [count, 3, n, H, W] of them all. */
export async function* sharedRollout(
  count: number,
  key: Key,
  rollout: (samples: readonly number[], key: Key) => AsyncIterable<Tensor>,
): AsyncGenerator<Tensor> {
  const { rank, size, gather } = currentRanks();
  const [first, end] = [rank, rank + 1].map((edge) => Math.ceil((edge * count) / size));
  const samples = Array.from({ length: end - first }, (_, i) => first + i);
  if (size === 1) return yield* rollout(samples, key);
  const own =
    samples.length > 0
      ? rollout(samples, rank > 0 ? key.fold("rank").fold(rank) : key)[Symbol.asyncIterator]()
      : undefined;
  for (;;) {
    const next = await own?.next();
    const parts = await gather(
      next?.done === false ? [{ shape: next.value.shape, values: await next.value.floats() }] : [],
    );
    const [leaders] = parts[0];
    if (!leaders) return;
    const all = new Float32Array((count * leaders.values.length) / leaders.shape[0]);
    let at = 0;
    for (const { values } of parts.flat()) {
      all.set(values, at);
      at += values.length;
    }
    yield tensor(all, leaders.shape.with(0, count));
  }
}
