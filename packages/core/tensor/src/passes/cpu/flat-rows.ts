import { Tensor } from "../../graph/tensor.js";
import type { Rule } from "../rewrite.js";
import { isElementwise } from "../simplify.js";

/** Up to here, starting an operator is much of its cost. */
const LARGEST = 1 << 13;

const isUnflattened = ({ op, inputs, shape }: Tensor): boolean =>
  op.kind === "reshape" && shape.length > 2 && inputs[0].rank === 2 && inputs[0].shape[1] === shape.at(-1);

/**
 * A linear layer flattens its input to rows and gives its result the old shape again. What works row by row between
 * two layers is done on the rows instead, so that those reshapes cancel: they are a third of a decoding step's nodes.
 */
export const keepRowsFlat: Rule = (y) => {
  const { op, inputs } = y;
  const rows = inputs.find(isUnflattened);
  if (!rows || y.size === 0 || rows.size > LARGEST) return undefined;
  const last = rows.rank - 1;
  const flat = (x: Tensor): Tensor => x.reshape([-1, x.shape.at(-1) ?? 1]);
  const onRows = (flatOp: Tensor["op"], operands: readonly Tensor[]): Tensor =>
    new Tensor(flatOp, operands, [rows.inputs[0].shape[0], y.shape[y.rank - 1]], y.dtype).reshape(y.shape);
  if (isElementwise(y)) {
    const isRow = (x: Tensor): boolean => x.size === (x.shape.at(-1) ?? 1);
    if (rows.size !== y.size || !inputs.every((x) => x.size === y.size || isRow(x))) return undefined;
    return onRows(
      op,
      inputs.map((x) => (x.rank > 2 ? flat(x) : x)),
    );
  }
  if (op.kind === "slice" && op.axis === last) return onRows({ ...op, axis: 1 }, [flat(rows)]);
  const isNorm = op.kind === "normalize" || op.kind === "inverseDeviation";
  return isNorm && op.axes.length === 1 && op.axes[0] === last ? onRows({ ...op, axes: [1] }, [flat(rows)]) : undefined;
};
