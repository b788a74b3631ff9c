import { groupBy } from "@reverie/base";
import { arange, oneHot, type Parameter, type Tensor, Variable } from "@reverie/tensor";
import type { OptimizerSettings } from "../settings.js";
import { type Rule, totalSize, unflatten } from "./rule.js";

/** The quintic a·s + b·s³ + c·s⁵ takes singular values to about 1 in few rounds. */
const [A, B, C] = [3.4445, -4.775, 2.0315];
const ROUNDS = 5;
/** The usual size of Adam's updates, as a share of the rate (Liu et al., 2025). */
const ADAM_RMS = 0.2;
/** Far above the 1e-19 whose square underflows. A norm that came out too small would make the iteration diverge. */
const SMALLEST_NORM = 1e-12;

/** A kernel counts as the matrix [first axis, all others]. */
const matrixShape = (x: Tensor): [number, number] => [x.shape[0], x.size / x.shape[0]];

/** Gains and biases that are stored with extra axes of length 1 are not matrices. */
export const isMatrix = (x: Tensor): boolean => x.rank >= 2 && Math.min(...matrixShape(x)) > 1;

/** The matrix that one round multiplies by, from the Gram matrices [N, side, side]. */
const roundFactor = (gram: Tensor): Tensor =>
  gram.matmul(gram).mul(C).add(gram.mul(B)).add(identity(gram.shape[1]).mul(A));

/**
 * Newton–Schulz iteration on [N, rows, columns], with the Gram matrices on the shorter side. For oblong matrices it is
 * cheaper to carry the Gram matrix through several rounds and apply their product once. Rounding errors grow elevenfold
 * with each such round, so it is computed afresh midway.
 */
function orthogonalize(matrices: Tensor): Tensor {
  const [, rows, columns] = matrices.shape;
  const wide = rows <= columns;
  const isOblong = Math.max(rows, columns) >= 2 * Math.min(rows, columns);
  let x = matrices.div(matrices.square().sum([1, 2]).sqrt().add(SMALLEST_NORM).reshape([-1, 1, 1]));
  for (const rounds of isOblong ? [2, ROUNDS - 2] : new Array<number>(ROUNDS).fill(1)) {
    let gram = x.matmul(x, { transposeA: !wide, transposeB: wide });
    let factor = roundFactor(gram);
    let product = factor;
    for (let round = 1; round < rounds; round++) {
      gram = factor.matmul(gram).matmul(factor);
      factor = roundFactor(gram);
      product = factor.matmul(product);
    }
    x = wide ? product.matmul(x) : x.matmul(product);
  }
  return x;
}

const identity = (side: number): Tensor => oneHot(arange(side), side);

/** Muon (Jordan et al., 2024): Nesterov momentum, with each matrix's update made nearly orthogonal. */
export class Muon implements Rule {
  readonly m: Variable;
  /** Matrices of one shape, which are orthogonalized as a batch. */
  readonly #groups: readonly (readonly Parameter[])[];
  readonly #momentum: number;

  constructor(parameters: readonly Parameter[], { momentum }: OptimizerSettings) {
    this.m = new Variable([totalSize(parameters)]);
    this.#groups = [...groupBy(parameters, (parameter) => String(matrixShape(parameter))).values()];
    this.#momentum = momentum;
  }

  parameters(): readonly Parameter[] {
    return this.#groups.flat();
  }

  steps(gradient: Tensor, rate: Tensor): Tensor[] {
    this.m.assign(this.m.mul(this.#momentum).add(gradient));
    const ahead = this.m.mul(this.#momentum).add(gradient).split(this.#groups.map(totalSize), 0);
    return this.#groups.flatMap((group, i) => {
      const shape = matrixShape(group[0]);
      const direction = orthogonalize(ahead[i].reshape([group.length, ...shape]));
      // An orthogonal matrix has an RMS of 1/√(its longer side).
      const size = rate.mul(ADAM_RMS * Math.sqrt(Math.max(...shape)));
      return unflatten(direction.mul(size).reshape([-1]), group);
    });
  }
}
