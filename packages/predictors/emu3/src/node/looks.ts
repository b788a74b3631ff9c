import { compile, type Key, type Random, type Tensor, tensor } from "@reverie/tensor";
import type { BatchSource } from "@reverie/train";
import type { SpriteNetwork } from "../tokenizer/sprite.js";

/** Frames that are seen for each entry of the codebook. */
const FRAMES_PER_ENTRY = 8;

/** Each next row is drawn by its squared distance from those before (Arthur and Vassilvitskii, 2007). */
function spreadRows(rows: readonly Float32Array[], count: number, random: Random): Float32Array[] {
  const distances = new Float64Array(rows.length).fill(Number.POSITIVE_INFINITY);
  const chosen = [rows[random.integer(rows.length)]];
  while (chosen.length < count) {
    const newest = chosen[chosen.length - 1];
    let total = 0;
    for (let r = 0; r < rows.length; r++) {
      let distance = 0;
      for (let i = 0; i < newest.length; i++) distance += (rows[r][i] - newest[i]) ** 2;
      distances[r] = Math.min(distances[r], distance);
      total += distances[r];
    }
    let [left, next] = [random.uniform(0, total) - distances[0], 0];
    while (left > 0 && next < rows.length - 1) left -= distances[++next];
    chosen.push(rows[next]);
  }
  return chosen;
}

/** Starts the codebook on looks that differ. Drawn evenly, most entries would be copies of the commonest few. */
export async function seedLooks(
  network: SpriteNetwork,
  batches: BatchSource<{ readonly video: Tensor }>,
  key: Key,
): Promise<void> {
  const { prepare, spec } = network.quantizer.look;
  if (!prepare) return;
  const encode = compile((video: Tensor) => network.encode(video).slice(1, 2).rearrange("b d t h w -> (b t h w) d"));
  const looks: Float32Array[] = [];
  for (let n = 0; looks.length < FRAMES_PER_ENTRY * spec.size; n++) {
    const values = await (await encode((await batches.batch(n)).video)).floats();
    for (let at = 0; at < values.length; at += spec.width) looks.push(values.subarray(at, at + spec.width));
  }
  await encode.dispose();
  const entries = spreadRows(looks, spec.size, key.fold("looks").random()).flatMap((look) => [...look]);
  await prepare(tensor(entries, [spec.size, spec.width]), key);
}
