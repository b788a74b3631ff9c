import { InputError } from "@reverie/base";
import { compile, type Tensor, tensor } from "@reverie/tensor";

export interface Neighbours<Batch> {
  /** The nearest candidate to each picture, in the pictures' shape. */
  readonly pictures: Tensor;
  /** For each picture: the root mean square difference, where black to white is 1, and where its match was. */
  readonly matches: readonly {
    readonly distance: number;
    readonly batch: Omit<Batch, "video">;
    readonly index: number;
  }[];
}

/** [N, ...], [M, ...] -> for each of the first, the index of the nearest of the second */
function closest(pictures: Tensor, candidates: Tensor): Tensor {
  const [a, b] = [pictures, candidates].map((x) => x.reshape([x.shape[0], -1]));
  // Centring keeps the products small, so that rounding cannot hide a near copy.
  const [rows, columns] = [a, b].map((x) => x.sub(a.mean(0)));
  return columns
    .square()
    .sum(1)
    .sub(rows.matmul(columns, { transposeB: true }).mul(2))
    .argmin(1);
}

/** Searches a stream of batches for the nearest match to each of `pictures` [N, 3, 1, H, W], pixel by pixel. */
export async function findNearest<Batch extends { readonly video: Tensor }>(
  pictures: Tensor,
  candidates: AsyncIterable<Batch> | Iterable<Batch>,
): Promise<Neighbours<Batch>> {
  const size = pictures.size / pictures.shape[0];
  const wanted = await pictures.floats();
  const found = new Float32Array(pictures.size);
  const matches: Neighbours<Batch>["matches"][number][] = [];
  const search = compile(closest);
  try {
    for await (const { video, ...batch } of candidates) {
      const values = await video.floats();
      for (const [i, index] of (await (await search(tensor(wanted, pictures.shape), video)).ints()).entries()) {
        const match = values.subarray(index * size, (index + 1) * size);
        const distance =
          Math.sqrt(match.reduce((sum, value, at) => sum + (value - wanted[i * size + at]) ** 2, 0) / size) / 2;
        if (distance >= (matches.at(i)?.distance ?? Number.POSITIVE_INFINITY)) continue;
        matches[i] = { distance, batch, index };
        found.set(match, i * size);
      }
    }
  } finally {
    await search.dispose();
  }
  if (matches.length === 0) throw new InputError("there are no pictures to search; give at least one batch");
  return { pictures: tensor(found, pictures.shape), matches };
}
