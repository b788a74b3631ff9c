import { choose, type Key, type Tensor, uniform, where } from "@reverie/tensor";

/**
 * Gives some cells, for a whole window, the codes of a random cell of the batch. A prior that has only seen one room
 * otherwise learns what belongs where, and is lost when something new stands there. Half the windows stay as they
 * are, and the others lose up to `most` of their cells. codes [B, t, h, w, M] -> [B, t, h, w, M]
 */
export function clutter(codes: Tensor, most: number, key: Key): Tensor {
  const [b, , h, w] = codes.shape;
  const cells = codes.rearrange("b t h w m -> (b h w) t m");
  const strangers = cells
    .take(choose(key.fold("sources"), b * h * w, b * h * w))
    .rearrange("(b h w) t m -> b t h w m", { h, w });
  const share = uniform(key.fold("share"), [b, 1, 1, 1, 1])
    .sub(0.5)
    .mul(2 * most);
  return where(uniform(key.fold("cells"), [b, 1, h, w, 1]).lt(share), strangers, codes);
}
