import { range } from "../../graph/shape.js";

export type Matrix = readonly (readonly number[])[];

/** Near 1 in size, so that float32 loses little (Barabasz et al., 2020). The last point is always infinity. */
const POINTS: Readonly<Record<number, readonly number[]>> = {
  3: [0, 1],
  4: [0, 1, -1],
  5: [0, 1, -1, 0.5],
  6: [0, 0.625, -0.625, 1.5, -1.5],
};

/** More points save more multiplications and lose too many digits. */
export const MOST_POINTS = 6;

/** The coefficients of Π (x − root), constant first. */
function polynomial(roots: readonly number[]): number[] {
  if (roots.length === 0) return [1];
  const rest = polynomial(roots.slice(1));
  return [0, ...rest].map((lower, i) => lower - roots[0] * (rest[i] ?? 0));
}

/**
 * Winograd's minimal filtering (Lavin and Gray, 2016): `outputs` results of a filter with `taps` taps take only
 * outputs + taps − 1 multiplications, as  result = outputᵀ · ((weights · filter) ⊙ (input · signal)).
 */
export function winogradMatrices(outputs: number, taps: number): Record<"input" | "weights" | "output", Matrix> {
  const points = POINTS[outputs + taps - 1];
  const evaluation = (degrees: number): Matrix => [
    ...points.map((point) => range(degrees).map((degree) => point ** degree)),
    range(degrees).map((degree) => Number(degree === degrees - 1)),
  ];
  const interpolation = points.map((point, i) => {
    const others = points.toSpliced(i, 1);
    const atPoint = others.reduce((product, other) => product * (point - other), 1);
    return [...polynomial(others).map((coefficient) => coefficient / atPoint), 0];
  });
  return { input: [...interpolation, polynomial(points)], weights: evaluation(taps), output: evaluation(outputs) };
}
