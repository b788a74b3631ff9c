import { type Shape, sizeOf } from "../../graph/shape.js";
import type { Tensor } from "../../graph/tensor.js";
import { tensor } from "../../ops/create.js";
import { type AxisPlan, type Geometry, inPasses } from "./plan.js";
import { chain, type LinearMap, OUTSIDE, selectRows } from "./rows.js";
import { type Matrix, winogradMatrices } from "./winograd.js";

/** One axis of an array, walked by three counters that each move along it by their own step. */
export interface Walk {
  readonly length: number;
  readonly start: number;
  /** `[count, step]` for the place within a tile, the tile, and the fold. */
  readonly counters: readonly (readonly [count: number, step: number])[];
}

/** The row that each combination of counters reaches: all places outermost, then all tiles, then all folds. */
function tableOf(walks: readonly Walk[]): Int32Array {
  const loops = [0, 1, 2].flatMap((level) => walks.map(({ counters }, axis) => ({ axis, counter: counters[level] })));
  const moving = loops.filter(({ counter: [count] }) => count > 1);
  const table = new Int32Array(sizeOf(moving.map(({ counter: [count] }) => count)));
  const position = walks.map(({ start }) => start);
  const lengths = walks.map(({ length }) => length);
  let filled = 0;
  const fill = (depth: number): void => {
    if (depth === moving.length) {
      let row = 0;
      for (let axis = 0; axis < lengths.length && row !== OUTSIDE; axis++) {
        row = position[axis] >= 0 && position[axis] < lengths[axis] ? row * lengths[axis] + position[axis] : OUTSIDE;
      }
      table[filled++] = row;
      return;
    }
    const { axis, counter } = moving[depth];
    for (let i = 0; i < counter[0]; i++, position[axis] += counter[1]) fill(depth + 1);
    position[axis] -= counter[0] * counter[1];
  };
  fill(0);
  return table;
}

export const ONCE = [1, 0] as const;
export const walkRows = (walks: readonly Walk[]): LinearMap =>
  selectRows(tableOf(walks), sizeOf(walks.map(({ length }) => length)));

const kronecker = (a: Matrix, b: Matrix): Matrix =>
  a.flatMap((outer) => b.map((inner) => outer.flatMap((x) => inner.map((y) => x * y))));

/** Multiplies each leading axis by its matrix. */
function transforms(byAxis: readonly Matrix[]): LinearMap {
  const matrices = inPasses(byAxis).map((pass) => pass.reduce(kronecker));
  const steps = matrices.map((matrix, axis): LinearMap => {
    const [points, places] = [matrix.length, matrix[0].length];
    const outer: Shape = axis === 0 ? [] : [sizeOf(matrices.slice(0, axis).map((earlier) => earlier.length))];
    const forward = tensor(matrix.flat(), [points, places]);
    const backward = tensor(
      matrix[0].flatMap((_, place) => matrix.map((row) => row[place])),
      [places, points],
    );
    return {
      apply: (x) => forward.matmul(x.reshape([...outer, places, -1])),
      transposed: (y) => backward.matmul(y.reshape([...outer, points, -1])),
    };
  });
  return chain(...steps);
}

/**
 * Takes the three sides of a convolution to where it is one matrix product for each point of a tile:
 *   input   [B, ..., C]      -> [points, B·tiles, folded·C]
 *   weights [C, ...taps, K]  -> [points, folded·C, K]
 *   output  [B, ..., K]      -> [points, B·tiles, K]
 */
export function tileMaps(
  geometry: Geometry,
  axes: readonly AxisPlan[],
): Record<"input" | "weights" | "output", LinearMap> {
  const { input, weights, output, stride, dilation, before } = geometry;
  const matrices = axes
    .filter(({ points }) => points > 1)
    .map(({ outputs, steps }) => winogradMatrices(outputs, steps));
  const batch: Walk = { length: input[0], start: 0, counters: [ONCE, [input[0], 1], ONCE] };
  const inputWalks = axes.map(
    ({ points, tiles, outputs, folded }, i): Walk => ({
      length: input[2 + i],
      start: -before[i],
      counters: [
        [points, stride[i]],
        [tiles, outputs * stride[i]],
        [folded, dilation[i]],
      ],
    }),
  );
  const outputWalks = axes.map(
    ({ tiles, outputs }, i): Walk => ({
      length: output[2 + i],
      start: 0,
      counters: [[outputs, 1], [tiles, outputs], ONCE],
    }),
  );
  // Folds count as tiles here, which puts them outside the channels.
  const channels: Walk = { length: weights[1], start: 0, counters: [ONCE, ONCE, [weights[1], 1]] };
  const tapWalks = axes.map(
    ({ steps, folded }, i): Walk => ({
      length: weights[2 + i],
      start: 0,
      counters: [[steps, folded], [folded, 1], ONCE],
    }),
  );
  return {
    input: chain(walkRows([batch, ...inputWalks]), transforms(matrices.map((matrix) => matrix.input))),
    weights: chain(walkRows([channels, ...tapWalks]), transforms(matrices.map((matrix) => matrix.weights))),
    output: chain(walkRows([batch, ...outputWalks]), transforms(matrices.map((matrix) => matrix.output))),
  };
}

/** Channels first to last, as the maps take their input. */
export function lastAxis(shape: Shape, axis: number): LinearMap {
  const order = [...shape.keys()].toSpliced(axis, 1).concat(axis);
  return {
    apply: (x: Tensor) => x.reshape(shape).transpose(order),
    transposed: (y: Tensor) =>
      y.reshape(order.map((from) => shape[from])).transpose(shape.map((_, to) => order.indexOf(to))),
  };
}
