// What films have and the footage of a fixed camera lacks: things that move far, and black bars that never do.

import { arange, concat, type Key, type Tensor, uniform, where } from "@reverie/tensor";

const OVALS = 2;
/** As shares of the frame's side: an oval's radii, its furthest move along each axis, and the widest bar. */
const RADII = [0.08, 0.45];
const FURTHEST = 0.5;
const WIDEST_BAR = 0.2;

/** One draw from −1 to 1 for each pair, [B, 1, 1, 1, 1]. */
const signed = (pairs: Tensor, key: Key): Tensor => uniform(key, [pairs.shape[0], 1, 1, 1, 1]).mul(2).sub(1);

const chosen = (pairs: Tensor, share: number, key: Key): Tensor => signed(pairs, key).lt(2 * share - 1);

/** Each pixel's place along axis 3 or 4. */
function placesAlong({ shape }: Tensor, axis: number): Tensor {
  return arange(shape[axis]).cast("float32").reshape([1, 1, 1, 1, 1].with(axis, -1));
}

/** An oval of another pair, in other colours, that moves as one thing. Most moves are short. */
function withOval(pairs: Tensor, others: Tensor, share: number, key: Key): Tensor {
  const side = pairs.shape[3];
  const draw = (name: string): Tensor => signed(pairs, key.fold(name));
  let texture = others;
  const [down, across] = [3, 4].map((axis) => {
    const reach = draw(`move ${axis}`);
    const move = reach
      .mul(reach.abs())
      .mul(FURTHEST * side)
      .floor();
    const places = placesAlong(pairs, axis).sub(move.pad(2, 1, 0)); // Where each pixel was in the first frame.
    texture = texture.takeAlong(places.add(side).cast("int32").mod(side).broadcastTo(pairs.shape), axis);
    const radius = draw(`radius ${axis}`)
      .abs()
      .mul(RADII[1] - RADII[0])
      .add(RADII[0]);
    return places
      .div(side)
      .sub(draw(`centre ${axis}`).add(1).div(2))
      .div(radius)
      .square();
  });
  const painted = texture.mul(draw("contrast").mul(1.5)).add(draw("level")).clamp(-1, 1);
  return where(
    where(chosen(pairs, share, key.fold("chosen")), down, 1)
      .add(across)
      .lt(1),
    painted,
    pairs,
  );
}

/** Lays moving ovals over the pairs, each with the chance `share`. [B, 3, 2, R, R] -> the same */
export function clutter(pairs: Tensor, share: number, key: Key): Tensor {
  let [cluttered, others] = [pairs, pairs.rearrange("b c t y x -> b c t x y")];
  for (let oval = 0; oval < OVALS; oval++) {
    if (pairs.shape[0] > 1) others = concat([others.slice(0, 1), others.slice(0, 0, 1)], 0);
    cluttered = withOval(cluttered, others, share, key.fold(oval));
  }
  return cluttered;
}

/** Puts a share of the pairs between black bars, above and below or at the sides. [B, 3, 2, R, R] -> the same */
export function betweenBars(pairs: Tensor, share: number, key: Key): Tensor {
  const side = pairs.shape[3];
  const width = where(chosen(pairs, share, key.fold("chosen")), signed(pairs, key.fold("width")), 0).mul(
    WIDEST_BAR * side,
  );
  const [down, across] = [width, width.neg()].map((own, i) => {
    const fromEdge = placesAlong(pairs, 3 + i)
      .sub((side - 1) / 2)
      .abs()
      .neg()
      .add((side - 1) / 2);
    return own.sub(fromEdge).clamp(0, 1).neg().add(1);
  });
  return pairs.add(1).mul(down.mul(across)).sub(1);
}
