import { variance } from "../../statistics.js";

type Vector = readonly number[];
type Kernel = (a: Vector, b: Vector) => number;

const MOST_ITERATIONS = 10_000;
const TOLERANCE = 1e-3;

function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let d = 0; d < a.length; d++) sum += a[d] * b[d];
  return sum;
}

function squaredDistance(a: Vector, b: Vector): number {
  let sum = 0;
  for (let d = 0; d < a.length; d++) sum += (a[d] - b[d]) ** 2;
  return sum;
}

const largest = (values: readonly number[]): number => values.indexOf(Math.max(...values));

/** Minimises ½‖w‖² + Σ max(0, 1 − y w·x)² by Newton steps on one weight at a time (Chang et al., 2008). */
function fitSquaredHinge(points: readonly Vector[], signs: Vector): number[] {
  const weights = points[0].map(() => 0);
  const slack = new Float64Array(points.length).fill(1);
  for (let [sweep, steepest] = [0, 1]; sweep < MOST_ITERATIONS && steepest > TOLERANCE; sweep++) {
    steepest = 0;
    for (const d of weights.keys()) {
      let [slope, curvature] = [weights[d], 1];
      for (let i = 0; i < slack.length; i++) {
        if (slack[i] <= 0) continue;
        slope -= 2 * slack[i] * signs[i] * points[i][d];
        curvature += 2 * points[i][d] ** 2;
      }
      const costAfter = (step: number): number =>
        slack.reduce(
          (sum, left, i) => sum + Math.max(0, left - step * signs[i] * points[i][d]) ** 2,
          (weights[d] + step) ** 2 / 2,
        );
      const before = costAfter(0);
      let step = -slope / curvature;
      while (Math.abs(step) > 1e-12 && costAfter(step) > before) step /= 2;
      weights[d] += step;
      for (let i = 0; i < slack.length; i++) slack[i] -= step * signs[i] * points[i][d];
      steepest = Math.max(steepest, Math.abs(slope) / Math.sqrt(curvature));
    }
  }
  return weights;
}

/** A support vector machine with C = 1, by sequential minimal optimisation (Fan et al., 2005). Gives its decision. */
function fitKernel(points: readonly Vector[], signs: Vector, kernel: Kernel): (point: Vector) => number {
  // Each multiplier carries its point's sign, so it lies in [0, 1] or [−1, 0].
  const multipliers = new Float64Array(points.length);
  const errors = Float64Array.from(signs);
  const own = points.map((point) => kernel(point, point));
  const roomUp = (i: number): number => Math.max(0, signs[i]) - multipliers[i];
  const roomDown = (i: number): number => multipliers[i] - Math.min(0, signs[i]);
  let bias = 0;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    let [i, lowest] = [-1, Number.POSITIVE_INFINITY];
    for (let n = 0; n < errors.length; n++) {
      if (roomUp(n) > 0 && (i < 0 || errors[n] > errors[i])) i = n;
      if (roomDown(n) > 0) lowest = Math.min(lowest, errors[n]);
    }
    bias = (errors[i] + lowest) / 2;
    if (errors[i] - lowest < TOLERANCE) break;
    const row = points.map((point) => kernel(points[i], point));
    const curvature = (n: number): number => Math.max(1e-12, own[i] + own[n] - 2 * row[n]);
    let [j, best] = [-1, 0];
    for (let n = 0; n < errors.length; n++) {
      const gain = roomDown(n) > 0 && errors[n] < errors[i] ? (errors[i] - errors[n]) ** 2 / curvature(n) : 0;
      if (gain > best) [j, best] = [n, gain];
    }
    const step = Math.min((errors[i] - errors[j]) / curvature(j), roomUp(i), roomDown(j));
    multipliers[i] += step;
    multipliers[j] -= step;
    for (let n = 0; n < errors.length; n++) errors[n] -= step * (row[n] - kernel(points[j], points[n]));
  }
  const support = [...points.keys()].filter((n) => multipliers[n] !== 0);
  return (point) => support.reduce((sum, n) => sum + multipliers[n] * kernel(points[n], point), bias);
}

function oneAgainstRest(points: readonly Vector[], labels: Vector, classes: Vector): number[] {
  const lifted = points.map((point) => [...point, 1]);
  const planes = classes.map((own) =>
    fitSquaredHinge(
      lifted,
      labels.map((label) => (label === own ? 1 : -1)),
    ),
  );
  return lifted.map((point) => classes[largest(planes.map((weights) => dot(weights, point)))]);
}

function oneAgainstOne(points: readonly Vector[], labels: Vector, classes: Vector, kernel: Kernel): number[] {
  const votes = points.map(() => classes.map(() => 0));
  for (const a of classes.keys()) {
    for (let b = a + 1; b < classes.length; b++) {
      const members = [...labels.keys()].filter((n) => labels[n] === classes[a] || labels[n] === classes[b]);
      const signs = members.map((n) => (labels[n] === classes[a] ? 1 : -1));
      const decide = fitKernel(
        members.map((n) => points[n]),
        signs,
        kernel,
      );
      for (const [n, point] of points.entries()) votes[n][decide(point) > 0 ? a : b]++;
    }
  }
  return votes.map((counts) => classes[largest(counts)]);
}

/** What four classifiers, with scikit-learn's defaults, predict for the very points that they were fitted to. */
export function classify(points: readonly Vector[], labels: Vector): Record<string, number[]> {
  const classes = [...new Set(labels)].sort((a, b) => a - b);
  const gamma = 1 / (points[0].length * variance(points.flat()) || 1);
  return {
    linear: oneAgainstRest(points, labels, classes),
    rbf: oneAgainstOne(points, labels, classes, (a, b) => Math.exp(-gamma * squaredDistance(a, b))),
    poly: oneAgainstOne(points, labels, classes, (a, b) => (gamma * dot(a, b)) ** 3),
    linear_ovo: oneAgainstOne(points, labels, classes, dot),
  };
}
