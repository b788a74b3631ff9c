import { mean, quantile } from "@reverie/base";
import type { Frame, Point } from "@reverie/media";
import { variance } from "../../statistics.js";
import { classify } from "./svm.js";

/** Entries of data.yml, by the original's slash-separated keys. */
export type Scores = Record<string, number | readonly number[] | readonly (readonly number[])[]>;

/** One step of real footage: the action inferred for it, counted from 0, and how the figure really moved. */
export interface Step {
  readonly action: number;
  readonly move: readonly number[];
}

const columnsOf = (rows: readonly (readonly number[])[]): number[][] =>
  rows[0].map((_, d) => rows.map((row) => row[d]));

/** For each frame of two clips, with pixels in [0, 1]. */
export function pixelScores(real: readonly Frame[], drawn: readonly Frame[]) {
  const errors = real.map(({ data }, t) => {
    const [other, before] = [drawn[t].data, real[Math.max(0, t - 1)].data];
    let [plain, masked] = [0, 0];
    for (let at = 0; at < data.length; at += 3) {
      let [error, change] = [0, 0];
      for (let i = at; i < at + 3; i++) {
        error += (data[i] - other[i]) ** 2;
        change += Math.abs(data[i] - before[i]);
      }
      plain += error;
      masked += (error * change) / 3 / 255;
    }
    return [plain, masked].map((sum) => sum / data.length / 255 ** 2);
  });
  const [mse, masked] = columnsOf(errors);
  return { mse, psnr: mse.map((error) => -10 * Math.log10(error + 1e-8)), motion_masked_mse: masked };
}

/** values [sequence][frame] */
export function frameScores(name: string, values: readonly (readonly number[])[]): Scores {
  const positions = columnsOf(values);
  const means = positions.map(mean);
  const scores: Scores = { [`${name}/avg`]: mean(means), [`${name}/var`]: variance(means) };
  for (const [t, position] of positions.entries()) {
    scores[`${name}/${t}`] = means[t];
    scores[`${name}/${t}/var`] = variance(position);
  }
  return scores;
}

function excessKurtosis(values: readonly number[]): number {
  const centre = mean(values);
  return mean(values.map((value) => (value - centre) ** 4)) / variance(values) ** 2 - 3;
}

function spreadScores(group: string | number, moves: readonly (readonly number[])[]): Scores {
  const columns = columnsOf(moves);
  return {
    [`action_variance/mean_vector/${group}`]: columns.map(mean),
    [`action_variance/variance_vector/${group}`]: columns.map(variance),
    [`action_variance/avg_variance/${group}`]: mean(columns.map(variance)),
    [`action_variance/quantiles/${group}`]: Array.from({ length: 11 }, (_, i) =>
      columns.map((column) => quantile(column, i / 10)),
    ),
  };
}

/** How well the actions sort the real moves. `deltaMse` is the share of the moves' variance that they leave. */
export function actionScores(steps: readonly Step[]): { scores: Scores; deltaMse: number; commonest: number } {
  const [labels, moves] = [steps.map(({ action }) => action), steps.map(({ move }) => move)];
  const groups = [...new Set(labels)].map((action) => {
    const own = moves.filter((_, n) => labels[n] === action);
    return { action, own, frequency: own.length / moves.length, spread: mean(columnsOf(own).map(variance)) };
  });
  const scores = spreadScores("global", moves);
  scores["action_variance/avg_variance/mean"] = mean(groups.map(({ spread }) => spread));
  for (const { action, own, frequency } of groups) {
    Object.assign(scores, spreadScores(action, own));
    scores[`action_variance/kurtosis/${action}`] = columnsOf(own).map(excessKurtosis);
    scores[`action_variance/frequency/${action}`] = frequency;
  }
  for (const [name, predicted] of Object.entries(classify(moves, labels))) {
    const right = labels.map((label, n) => Number(label === predicted[n]));
    scores[`${name}/action_accuracy`] = mean(right);
    for (const { action } of groups)
      scores[`${name}/action_accuracy/${action}`] = mean(right.filter((_, n) => labels[n] === action));
  }
  const left = groups.reduce((sum, { frequency, spread }) => sum + frequency * spread, 0);
  const commonest = Math.max(...groups.map(({ frequency }) => frequency));
  return { scores, deltaMse: left / mean(columnsOf(moves).map(variance)), commonest };
}

/** Where the figure was found in a real frame and in the drawn one. */
export type Detection = readonly [real: Point | undefined, drawn: Point | undefined];

/** detections [sequence][frame] */
export function detectionScores(detections: readonly (readonly Detection[])[]): Scores {
  const scores: Scores = {};
  const positions = detections[0].map((_, t) => [t, detections.map((sequence) => sequence[t])] as const);
  for (const [group, pairs] of [...positions, ["global", detections.flat()] as const]) {
    const distances = pairs.flatMap(([real, drawn]) =>
      real && drawn ? [Math.hypot(real.x - drawn.x, real.y - drawn.y)] : [],
    );
    const wanted = pairs.filter(([real]) => real).length;
    scores[`detection/successful_detections/${group}`] = distances.length;
    scores[`detection/missed_detections/${group}`] = wanted - distances.length;
    scores[`detection/reference_detections/${group}`] = wanted;
    scores[`detection/center_distance/${group}`] = mean(distances);
  }
  return scores;
}

function yamlValue(value: Scores[string]): string {
  if (typeof value !== "number") return `[${value.map(yamlValue).join(", ")}]`;
  // YAML 1.1, which Python reads, takes 1e-7 for text.
  return Number.isFinite(value) ? String(value).replace(/^(-?\d)e/, "$1.0e") : ".nan";
}

export function toYaml(scores: Scores): string {
  return Object.keys(scores)
    .sort()
    .map((key) => `${key}: ${yamlValue(scores[key])}\n`)
    .join("");
}
