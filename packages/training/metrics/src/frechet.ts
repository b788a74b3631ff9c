import { InputError } from "@reverie/base";
import { Matrix, QrDecomposition, SingularValueDecomposition } from "ml-matrix";

/** One row of features for each sample. */
export type Samples = readonly ArrayLike<number>[];

/**
 * The Fréchet distance between Gaussians fitted to two sets: ‖m₁ − m₂‖² + tr(Σ₁ + Σ₂ − 2√(Σ₁Σ₂)).
 * With Σ = FᵀF, the root's trace is the sum of the singular values of F₁F₂ᵀ, which is exact even where Σ is singular.
 */
export function frechetDistance(a: Samples, b: Samples): number {
  const [first, second] = [a, b].map((samples) => fitGaussian(samples, a[0]?.length));
  const { diagonal } = new SingularValueDecomposition(first.factor.mmul(second.factor.transpose()), {
    computeLeftSingularVectors: false,
    computeRightSingularVectors: false,
    autoTranspose: true,
  });
  const offset = first.mean.reduce((sum, value, i) => sum + (value - second.mean[i]) ** 2, 0);
  const shared = diagonal.reduce((sum, value) => sum + value, 0);
  return Math.max(0, offset + first.factor.norm() ** 2 + second.factor.norm() ** 2 - 2 * shared);
}

function fitGaussian(samples: Samples, width: number): { mean: number[]; factor: Matrix } {
  if (samples.length < 2) {
    throw new InputError(`a Fréchet distance needs two or more samples in each set, but one has ${samples.length}`);
  }
  const rows = samples.map((row) => Array.from(row));
  if (!rows.every((row) => row.length === width && row.every(Number.isFinite))) {
    throw new InputError(`a Fréchet distance needs ${width} finite features for every sample; check their network`);
  }
  const matrix = new Matrix(rows);
  const mean = matrix.mean("column");
  matrix.subRowVector(mean).div(Math.sqrt(rows.length - 1));
  return { mean, factor: rows.length > width ? new QrDecomposition(matrix).upperTriangularMatrix : matrix };
}
