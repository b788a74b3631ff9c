import { expect, test } from "vitest";
import { findPaddle, labelledPositions } from "../dist/node/eval/positions.js";
import { actionScores, detectionScores, frameScores, toYaml } from "../dist/node/eval/scores.js";
import { classify } from "../dist/node/eval/svm.js";
import { range } from "./support.js";

test("a score's variance is that of its positions' means", () => {
  expect(
    frameScores("mse", [
      [0, 4],
      [2, 10],
    ]),
  ).toEqual({ "mse/0": 1, "mse/0/var": 1, "mse/1": 7, "mse/1/var": 9, "mse/avg": 4, "mse/var": 9 });
});

test("the spread of each action's moves", () => {
  const steps = [
    [0, -3],
    [0, -1],
    [0, -3],
    [0, -1],
    [2, 4],
    [2, 4],
  ].map(([action, x]) => ({ action, move: [x, 0] }));
  const { scores, deltaMse } = actionScores(steps);
  expect(scores).toMatchObject({
    "action_variance/mean_vector/0": [-2, 0],
    "action_variance/variance_vector/0": [1, 0],
    "action_variance/kurtosis/0": [-2, Number.NaN],
    "action_variance/frequency/2": 1 / 3,
    "action_variance/avg_variance/mean": 0.25,
    "linear/action_accuracy/2": 1,
  });
  expect(scores).not.toHaveProperty("action_variance/frequency/1");
  expect(deltaMse).toBeCloseTo(4 / 52);
});

test("the classifiers get as many right as scikit-learn 1.9 does", () => {
  const labels = range(300).map((i) => i % 3);
  const points = labels.map((k, i) => [2 * k + 3 * Math.sin(i * i), (k === 1 ? 2 : 0) + 3 * Math.cos(7 * i * i + 1)]);
  const right = Object.entries(classify(points, labels)).map(([name, guesses]) => [
    name,
    guesses.filter((guess, i) => guess === labels[i]).length,
  ]);
  expect(Object.fromEntries(right)).toEqual({ linear: 178, rbf: 206, poly: 192, linear_ovo: 178 });
});

test("only frames whose real figure was found count as detections", () => {
  const [a, b] = [
    { x: 0, y: 0 },
    { x: 3, y: 4 },
  ];
  expect(
    detectionScores([
      [
        [a, b],
        [a, undefined],
      ],
      [
        [a, a],
        [undefined, b],
      ],
    ]),
  ).toMatchObject({
    "detection/center_distance/0": 2.5,
    "detection/missed_detections/1": 1,
    "detection/successful_detections/global": 2,
    "detection/reference_detections/global": 3,
  });
});

test("Breakout's paddle is the first run of twelve, and BAIR's arm is its state", () => {
  const frame = { width: 160, height: 208, data: new Uint8Array(160 * 208 * 3) };
  const paint = (from: number, length: number) =>
    frame.data.fill(200, 3 * (188 * 160 + from), 3 * (188 * 160 + from + length));
  paint(5, 11);
  expect(findPaddle(frame)).toBeUndefined();
  paint(40, 16);
  expect(findPaddle(frame)).toEqual({ x: 40, y: 188 });
  expect(labelledPositions({ metadata: [{ state: [1, 2, 3] }] })).toEqual([[1, 2, 3]]);
  expect(labelledPositions({ metadata: [{}] })).toBeUndefined();
});

test("data.yml is sorted, and its numbers are numbers in YAML 1.1", () => {
  expect(toYaml({ b: [1e-7, Number.NaN], a: 2 })).toBe("a: 2\nb: [1.0e-7, .nan]\n");
});
