import type { Op } from "../graph/op.js";
import { inverseOrder, padShape, range, type Shape, sameShape, sizeOf } from "../graph/shape.js";
import { Tensor } from "../graph/tensor.js";
import type { Rule } from "./rewrite.js";
import { isElementwise } from "./simplify.js";

/** Transpositions that keep the last axis, as between heads and positions, are cheap and have no twin to cancel with. */
function orderOf({ op, rank }: Tensor): Shape | undefined {
  return op.kind === "transpose" && op.order[rank - 1] !== rank - 1 ? op.order : undefined;
}

/** Computes `y` by `op` on its inputs as they were before a transposition by `order`, and transposes afterwards. */
function beforeTranspose(y: Tensor, op: Op, order: Shape): Tensor {
  const back = inverseOrder(order);
  const inputs = y.inputs.map((x) =>
    x.size === 1 ? x.reshape([]) : x.reshape(padShape(x.shape, y.rank)).transpose(back),
  );
  const shape = back.map((axis) => y.shape[axis]);
  return new Tensor(op, inputs, shape, y.dtype).transpose(order);
}

function pastElementwise(y: Tensor): Tensor | undefined {
  const whole = y.inputs.filter((x) => sameShape(x.shape, y.shape));
  // Where layouts differ, the input that was computed last keeps its own. Transposing does not change which that is.
  const age = (x: Tensor): number => (orderOf(x) ? x.inputs[0] : x).id;
  const order = whole.toSorted((a, b) => age(b) - age(a)).map(orderOf)[0];
  // State keeps its layout, so moving it would cost one transposition in and another out.
  if (!order || whole.some((x) => x.op.kind === "variable")) return undefined;
  return beforeTranspose(y, y.op, order);
}

/** A reshape can come first if the axes that it merges are neighbours before the transposition too. */
function pastReshape(y: Tensor, x: Tensor, order: Shape): Tensor | undefined {
  const long = (shape: Shape): number[] => range(shape.length).filter((axis) => shape[axis] !== 1);
  const [from, to] = [long(x.shape), long(y.shape)];
  const stored = long(x.inputs[0].shape);
  const groups: { place: number; axes: number[] }[] = [];
  while (from.length > 0) {
    const [merged, axes] = [from.splice(0, 1), to.splice(0, 1)];
    const excess = (): number => sizeOf(merged.map((i) => x.shape[i])) - sizeOf(axes.map((i) => y.shape[i]));
    while (excess() !== 0) excess() < 0 ? merged.push(...from.splice(0, 1)) : axes.push(...to.splice(0, 1));
    const places = merged.map((axis) => stored.indexOf(order[axis]));
    if (places.some((place, i) => place !== places[0] + i)) return undefined;
    groups.push({ place: places[0], axes });
  }
  const units = range(y.rank).filter((axis) => y.shape[axis] === 1);
  const layout = [...units, ...groups.sort((a, b) => a.place - b.place).flatMap((group) => group.axes)];
  return x.inputs[0].reshape(layout.map((axis) => y.shape[axis])).transpose(inverseOrder(layout));
}

/**
 * Postpones transpositions past every op that works in any layout. Each lowered convolution transposes to channels
 * last and back; postponed, those pairs meet and cancel, and a whole network runs in one layout.
 */
export const keepLayout: Rule = (y) => {
  if (y.size === 0) return undefined;
  if (isElementwise(y)) return pastElementwise(y);
  const { op, inputs } = y;
  const order = inputs.length > 0 && orderOf(inputs[0]);
  if (!order) return undefined;
  switch (op.kind) {
    case "reshape":
      return pastReshape(y, inputs[0], order);
    case "broadcast":
      return inputs[0].rank === y.rank ? beforeTranspose(y, op, order) : undefined;
    case "sum":
    case "max":
    case "normalize":
    case "inverseDeviation":
      return beforeTranspose(y, { ...op, axes: op.axes.map((axis) => order[axis]).sort((a, b) => a - b) }, order);
    case "slice":
    case "pad":
    case "concat":
      return inputs.every((x) => sameShape(orderOf(x) ?? [], order))
        ? beforeTranspose(y, { ...op, axis: order[op.axis] }, order)
        : undefined;
    default:
      return undefined;
  }
};
