import { InputError } from "@reverie/base";
import type { Sampling, Solver } from "./config.js";

/** An explicit Runge–Kutta method: how each stage, and then the step, weighs the slopes before it. */
interface Tableau {
  readonly stages: readonly (readonly number[])[];
  readonly step: readonly number[];
}

const TABLEAUX: Readonly<Record<Solver, Tableau>> = {
  euler: { stages: [[]], step: [1] },
  midpoint: { stages: [[], [1 / 2]], step: [0, 1] },
  rk4: { stages: [[], [1 / 3], [-1 / 3, 1], [1, -1, 1]], step: [1 / 8, 3 / 8, 3 / 8, 1 / 8] },
};

export type Field = (point: Float32Array, time: number) => Promise<Float32Array>;

/** Evenly spaced times from the warm start to 1. A warm start keeps its share of `steps`, rounded down. */
export function timeGrid({ steps, warmStart }: Pick<Sampling, "steps" | "warmStart">): number[] {
  const points = Math.trunc((1 - warmStart) * steps);
  if (points < 2) {
    const remedy = `raise steps to ${stepsForTwoPoints(warmStart)}, or lower the warm start`;
    throw new InputError(`steps: ${steps} leave no interval after a warm start of ${warmStart}; ${remedy}`);
  }
  return Array.from({ length: points }, (_, i) => warmStart + ((1 - warmStart) * i) / (points - 1));
}

export function stepsForTwoPoints(warmStart: number): number {
  const steps = Math.floor(2 / (1 - warmStart));
  return (1 - warmStart) * steps >= 2 ? steps : steps + 1;
}

/** The network evaluations that one frame costs. */
export const evaluationsOf = (sampling: Sampling): number =>
  (timeGrid(sampling).length - 1) * TABLEAUX[sampling.solver].stages.length;

export async function solve(field: Field, start: Float32Array, times: number[], solver: Solver): Promise<Float32Array> {
  const { stages, step } = TABLEAUX[solver];
  let point = start;
  for (let i = 1; i < times.length; i++) {
    const span = times[i] - times[i - 1];
    const slopes: Float32Array[] = [];
    const moved = (weights: readonly number[]): Float32Array =>
      point.map((value, at) => weights.reduce((sum, weight, k) => sum + span * weight * slopes[k][at], value));
    for (const weights of stages) {
      const ahead = weights.reduce((sum, weight) => sum + weight, 0);
      slopes.push(await field(moved(weights), times[i - 1] + span * ahead));
    }
    point = moved(step);
  }
  return point;
}
