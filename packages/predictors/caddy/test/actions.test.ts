import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { randomKey, tensor } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { encodeControls } from "../dist/controls.js";
import { discoverActions } from "../dist/figure/actions.js";
import { measureReach, moveWithin } from "../dist/figure/reach.js";
import { arrowActions, Caddy } from "../dist/index.js";
import { matchActions } from "../dist/matching.js";
import { readActions } from "../dist/node/index.js";
import { collapseWarning } from "../dist/node/motions.js";
import { range, workspace } from "./support.js";

const folder = workspace();
const random = randomKey(0).random();
const noisy = (moves: number[][]) =>
  range(600).map((i) => {
    const [x, y] = moves[i % moves.length].map((value) => value + 0.1 * random.normal());
    return { x, y };
  });
const found = (moves: number[][]) =>
  discoverActions(noisy(moves), moves.length).map(({ x, y }) => [x, y].map((v) => Math.round(v) + 0));
const motions = (rows: number[][]) => rows.map(([dx, dy, share], k) => ({ action: k + 1, dx, dy, share }));

describe("discovering actions", () => {
  test("moves along the axes come as left, right, up, down and stay", () => {
    const moves = [
      [-3, 0],
      [3, 0],
      [0, -2],
      [0, 2],
      [0, 0],
    ];
    expect(found(moves.toReversed())).toEqual(moves);
  });

  test("a way that the footage takes only aslant still gives a straight action", () => {
    const moves = [
      [-5, 0],
      [5, 0],
      [2, -4],
      [0, 5],
      [0, 0],
    ];
    expect(found(moves)).toEqual(moves.with(2, [0, -4]));
  });

  test("moves that the compass does not fit are found as they are", () => {
    const moves = [
      [-2, -2],
      [-2, 2],
      [0, 0],
      [2, -2],
      [2, 2],
    ];
    expect(found(moves).sort()).toEqual(moves);
  });

  test("collapse is told from health", () => {
    expect(
      collapseWarning(
        motions([
          [-2, 0, 0.3],
          [2, 0, 0.7],
        ]),
      ),
    ).toBeUndefined();
    expect(
      collapseWarning(
        motions([
          [-2, 0, 0.03],
          [2, 0, 0.97],
        ]),
      ),
    ).toContain("action 2 takes 97%");
    expect(
      collapseWarning(
        motions([
          [1, 0, 0.5],
          [1.05, 0, 0.5],
        ]),
      ),
    ).toContain("all cause the same motion");
    expect(
      collapseWarning(
        motions([
          [-2, 0, 0.5],
          [0, 1, 0],
          [2, 0, 0.5],
        ]),
      ),
    ).toContain("hardly ever has action 2");
  });

  test("arrow keys go to the actions that move their way, and to no others", () => {
    const measured = motions([
      [0.1, 0, 0.4],
      [2, 1.5, 0.2],
      [2, 0.1, 0.2],
      [-1.5, 0, 0.2],
    ]);
    expect(arrowActions(measured)).toEqual({ rest: 1, down: 2, right: 3, left: 4 });
    expect(arrowActions([])).toEqual({});
  });
});

test("the best mapping of actions is that of a search through all", () => {
  const orders = (items: number[]): number[][] =>
    items.length === 0
      ? [[]]
      : items.flatMap((item, i) => orders(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));
  for (const trial of range(40)) {
    const [truth, inferred] = [5, 3 + (trial % 3)].map((count) => range(40).map(() => random.integer(count)));
    const best = Math.max(
      ...orders(range(5)).map((order) => truth.filter((label, i) => order[label] === inferred[i]).length),
    );
    expect(matchActions(truth, inferred).accuracy).toBe(best / 40);
  }
});

test("a figure slides along the edge of where it was seen, and does not jump back from outside", async () => {
  const reach = tensor(measureReach(range(4000).map((i) => ({ x: 10 * (i % 2), y: 10 * ((i >> 1) % 2) }))));
  const moved = moveWithin(reach, tensor([5, 5, 9, 5, 14, 5], [3, 2]), tensor([2, 1, 3, 1, -1, 0], [3, 2]));
  expect([...(await moved.floats())].map(Math.round)).toEqual([7, 6, 10, 6, 13, 5]);
});

describe("what users give", () => {
  test.each([
    [0, "there is no action 0; this model's actions are 1 to 2"],
    [1.5, "there is no action 1.5"],
    [{ action: 1, toward: 3 }, "there is no action 3"],
    [{ action: 1, toward: 2, factor: 2 }, "factor: expected a number from 0 to 1"],
    [{ action: 1, variation: [1, 2] }, "variation: expected 1 finite numbers"],
  ])("the control %j is refused", async (control, message) => {
    await expect(encodeControls([control], tensor([-1, 1], [2, 1]))).rejects.toThrow(message);
  });

  test.each([{ frames: 0 }, { frames: 1.5 }, { count: 0 }, { variability: -1 }])(
    "a rollout with %j is refused",
    async (wrong) => {
      const model = new Caddy({ size: { width: 16, height: 16 }, actions: 2, network: { kind: "figure" } });
      const rollout = model.rollout(undefined, { frames: 1, key: randomKey(0), ...wrong });
      await expect(rollout.next()).rejects.toThrow(new RegExp(`^${Object.keys(wrong)}: `));
    },
  );

  test("lists of actions", async () => {
    expect(await readActions(" 1, 2x3;4 1,", 4)).toEqual([1, 2, 2, 2, 4, 1]);
    await expect(readActions("1,left", 4)).rejects.toThrow(
      'there is no action "left"; this model\'s actions are 1 to 4',
    );
    expect(await readActions("Leftx2,3,up", 4, { left: 2, up: 1 })).toEqual([2, 2, 3, 1]);
    await expect(readActions("down", 4, { left: 2, up: 1 })).rejects.toThrow("actions are 1 to 4, left, up");
    await expect(readActions(",", 4)).rejects.toThrow("holds none");
  });

  test("a CSV file as a spreadsheet saves it", async () => {
    const path = join(folder, "game.csv");
    await writeFile(path, '\ufeffMy game\r\n\r\nFrame;Seconds;"Action"\r\n0;0,1;2\r\n;;\r\n1;0,2;"3"\r\n2;0,3;\r\n');
    expect(await readActions(path, 3)).toEqual([2, 3]);
    await expect(readActions(path, 2)).rejects.toThrow('game.csv:6: there is no action "3"');
  });
});
