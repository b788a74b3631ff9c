import type { Window } from "../../graph/op.js";
import { type Shape, sizeOf } from "../../graph/shape.js";
import { MOST_POINTS } from "./winograd.js";

/** A convolution from input [B, C, ...] by weights [K, C, ...] to output [B, K, ...]. */
export interface Geometry extends Window {
  readonly input: Shape;
  readonly weights: Shape;
  readonly output: Shape;
}

/**
 * How one spatial axis is cut into tiles. Tap j of the kernel is `step`·folded + `fold`: the `folded` folds become
 * extra channels, and the `steps` steps are left to Winograd's algorithm. With one output a tile, every tap is folded.
 */
export interface AxisPlan {
  readonly outputs: number;
  readonly tiles: number;
  readonly folded: number;
  readonly steps: number;
  readonly points: number;
}

export interface ConvPlan {
  readonly axes: readonly AxisPlan[];
  /** How many samples are computed at once. */
  readonly samples: number;
  readonly cost: number;
}

// What things cost, as the floating-point operations that a matrix product would do in the same time.
const COST = { copiedValue: 20, streamedValue: 70, transformedValue: 48, gatheredRow: 450, node: 300_000 };
/** Tiles of more values than this no longer stay in the cache between one op and the next. */
const CACHED_VALUES = 3e6;

function choicesFor(geometry: Geometry, axis: number): AxisPlan[] {
  const [taps, length, stride] = [geometry.weights[2 + axis], geometry.output[2 + axis], geometry.stride[axis]];
  const choices = [{ outputs: 1, tiles: length, folded: taps, steps: 1, points: 1 }];
  const steps = Math.ceil(taps / stride);
  if (steps === 1 || geometry.dilation[axis] !== 1) return choices;
  for (let outputs = 2; outputs + steps - 1 <= MOST_POINTS && outputs <= length; outputs++) {
    choices.push({ outputs, tiles: Math.ceil(length / outputs), folded: stride, steps, points: outputs + steps - 1 });
  }
  return choices;
}

const product = (axes: readonly AxisPlan[], field: keyof AxisPlan): number => sizeOf(axes.map((axis) => axis[field]));

/** Two axes' transforms are done at once: that multiplies more, but a pass over memory is what costs. */
export function inPasses<Axis>(axes: readonly Axis[]): Axis[][] {
  return [axes.slice(0, -2), axes.slice(-2)].filter((pass) => pass.length > 0);
}

/** The cost of taking `width` values at each of the tile's places to its points. */
function transformCost(axes: readonly AxisPlan[], from: keyof AxisPlan, width: number): number {
  let values = product(axes, from) * width;
  let cost = values * COST.copiedValue;
  for (const pass of inPasses(axes.filter(({ points }) => points > 1))) {
    const places = product(pass, from);
    values *= product(pass, "points") / places;
    cost += values * (COST.transformedValue + places) + COST.node;
  }
  return cost;
}

function planWith(axes: readonly AxisPlan[], { input: [batch, channels], output }: Geometry, fixed: boolean): ConvPlan {
  const [points, tiles, folded] = [product(axes, "points"), product(axes, "tiles"), product(axes, "folded")];
  const [inner, columns] = [folded * channels, output[1]];
  const fitting = Math.max(
    1,
    Math.floor(Math.max(CACHED_VALUES / (points * tiles * Math.max(inner, columns)), 192 / tiles)),
  );
  const parts = Math.ceil(batch / fitting);
  const rows = batch * tiles;
  // The product's kernel is 16 columns wide, and packs its right-hand side once for every part.
  const multiply = 2 * points * (rows + 12 * parts) * (inner + 8) * Math.ceil(columns / 16) * 16;
  const gather = points * rows * folded * COST.gatheredRow;
  const weights = fixed
    ? points * inner * columns * (points > 1 ? COST.streamedValue : 0)
    : transformCost(axes, "steps", inner * columns);
  const cost =
    multiply +
    gather +
    weights +
    transformCost(axes, "points", rows * inner) * 1.3 +
    transformCost(axes, "outputs", rows * columns);
  return { axes, samples: Math.ceil(batch / parts), cost };
}

/** The cheapest tiling by a fixed model of costs: timing the candidates would make results differ from run to run. */
export function planConvolution(geometry: Geometry, fixedWeights: boolean): ConvPlan {
  const candidates = geometry.stride.reduce<AxisPlan[][]>(
    (partial, _, axis) => partial.flatMap((axes) => choicesFor(geometry, axis).map((choice) => [...axes, choice])),
    [[]],
  );
  const plans = candidates.map((axes) => planWith(axes, geometry, fixedWeights));
  return plans.reduce((best, plan) => (plan.cost < best.cost ? plan : best));
}

/** The runtime has its own kernel for 2-D convolutions with fixed weights. It wins where there are few tiles to share them. */
export function runtimeKernelIsCheaper(geometry: Geometry): boolean {
  const { weights, output } = geometry;
  if (weights.length !== 4) return false;
  const multiply = 2 * sizeOf(output.with(1, Math.ceil(output[1] / 8) * 8)) * sizeOf(weights.slice(1));
  return multiply * 0.8 < planConvolution(geometry, true).cost;
}
