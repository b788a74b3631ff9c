import type { OpFields } from "../graph/op.js";
import { broadcastShapes, formatShape, ShapeError } from "../graph/shape.js";
import { expectType, node, type Tensor } from "../graph/tensor.js";

export function matmul(a: Tensor, b: Tensor, options: Partial<OpFields["matmul"]> = {}): Tensor {
  const { transposeA = false, transposeB = false, scale = 1, rough } = options;
  expectType("matmul", "float32", a, b);
  const [rows, inner] = transposeA ? a.shape.slice(-2).reverse() : a.shape.slice(-2);
  const [innerB, columns] = transposeB ? b.shape.slice(-2).reverse() : b.shape.slice(-2);
  if (a.rank < 2 || b.rank < 2 || inner !== innerB) {
    const [left, right] = [`${formatShape(a.shape)}${transposeA ? "ᵀ" : ""}`, formatShape(b.shape)];
    throw new ShapeError(`matmul: cannot multiply ${left} by ${right}${transposeB ? "ᵀ" : ""}`);
  }
  const batch = broadcastShapes("matmul", [a.shape.slice(0, -2), b.shape.slice(0, -2)]);
  // With one right-hand matrix the batch is only more rows, and its gradient is one product instead of a sum of many.
  if (a.rank > 2 && b.rank === 2 && !transposeA) {
    return matmul(a.reshape([-1, inner]), b, options).reshape([...batch, rows, columns]);
  }
  return node({ kind: "matmul", transposeA, transposeB, scale, rough }, [a, b], [...batch, rows, columns]);
}

/** x [..., in], weight [out, in], bias [out] -> [..., out] */
export function linear(x: Tensor, weight: Tensor, bias?: Tensor): Tensor {
  const [outputs, inputs] = weight.shape;
  if (x.shape.at(-1) !== inputs) {
    throw new ShapeError(`linear: expected ${inputs} features in the last axis, got ${formatShape(x.shape)}`);
  }
  const product = matmul(x.reshape([-1, inputs]), weight, { transposeB: true, rough: true });
  return (bias ? product.add(bias) : product).reshape(x.shape.with(-1, outputs));
}
