// Other convolutions that compute the same, with the maps that take inputs and weights there.
import { range, sizeOf } from "../../graph/shape.js";
import type { Geometry } from "./plan.js";
import type { LinearMap } from "./rows.js";
import { ONCE, type Walk, walkRows } from "./tiles.js";

/** At stride 1, input and output can trade places under the mirrored kernel. */
export function mirror(geometry: Geometry): { geometry: Geometry; weights: LinearMap } {
  const { input, weights, output, dilation } = geometry;
  const [filters, channels, ...taps] = weights;
  const before = geometry.before.map((front, i) => (taps[i] - 1) * dilation[i] - front);
  return {
    geometry: { ...geometry, before, input: output, output: input, weights: [channels, filters, ...taps] },
    weights: walkRows([
      { length: filters, start: 0, counters: [ONCE, [filters, 1], ONCE] },
      { length: channels, start: 0, counters: [[channels, 1], ONCE, ONCE] },
      { length: sizeOf(taps), start: sizeOf(taps) - 1, counters: [ONCE, ONCE, [sizeOf(taps), -1]] },
    ]),
  };
}

/** A strided convolution is one of stride 1 over blocks of pixels, whose longer rows gather faster. */
export function inBlocks(geometry: Geometry): { inner: Geometry; input: LinearMap; weights: LinearMap } {
  const { input, weights, output, stride, before } = geometry;
  const steps = stride.map((step, i) => Math.ceil(weights[2 + i] / step));
  const blocks = steps.map((count, i) => output[2 + i] + count - 1);
  const channels = input[1] * sizeOf(stride);
  const whole = (length: number, level: number): Walk => ({
    length,
    start: 0,
    counters: range(3).map((at) => (at === level ? [length, 1] : ONCE)),
  });
  const pixels = blocks.map(
    (count, i): Walk => ({
      length: input[2 + i],
      start: -before[i],
      counters: [ONCE, [count, stride[i]], [stride[i], 1]],
    }),
  );
  const taps = steps.map(
    (count, i): Walk => ({ length: weights[2 + i], start: 0, counters: [[stride[i], 1], ONCE, [count, stride[i]]] }),
  );
  const shapes = { input: [input[0], channels, ...blocks], weights: [weights[0], channels, ...steps] };
  return {
    inner: { ...geometry, ...shapes, stride: stride.map(() => 1), before: before.map(() => 0) },
    input: walkRows([whole(input[0], 1), ...pixels]),
    weights: walkRows([whole(weights[0], 0), whole(weights[1], 1), ...taps]),
  };
}
