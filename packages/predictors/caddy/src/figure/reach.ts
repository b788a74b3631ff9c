import { quantile } from "@reverie/base";
import type { Point } from "@reverie/media";
import { oneHot, relu, type Tensor, tensor } from "@reverie/tensor";

/** The figure's reach is the polygon with this many sides that holds the places where it was seen. */
export const SIDES = 16;
const NORMALS = Array.from({ length: SIDES }, (_, side) => {
  const angle = (2 * Math.PI * side) / SIDES;
  return [Math.cos(angle), Math.sin(angle)];
});
/** A few sightings are mistakes. */
const HELD = 0.998;
const PUSHES = 3;

/** How far the places extend along the normal of each side. */
export function measureReach(places: readonly Point[]): Float32Array {
  return Float32Array.from(NORMALS, ([across, down]) =>
    quantile(
      places.map(({ x, y }) => x * across + y * down),
      HELD,
    ),
  );
}

/** `from + move`, pushed back within reach, so that the figure slides along its edge. reach [SIDES]; the rest [B, 2] */
export function moveWithin(reach: Tensor, from: Tensor, move: Tensor): Tensor {
  const normals = tensor(NORMALS.flat(), [SIDES, 2]);
  const extent = (place: Tensor): Tensor => place.matmul(normals, { transposeB: true });
  // A figure that opens out of reach must not jump.
  const limits = extent(from).maximum(reach);
  let to = from.add(move);
  for (let push = 0; push < PUSHES; push++) {
    const excess = relu(extent(to).sub(limits));
    to = to.sub(oneHot(excess.argmax(1), SIDES).mul(excess).matmul(normals));
  }
  return to;
}
