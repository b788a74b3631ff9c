import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { parseSettings } from "@reverie/base";
import { clipsToTensor, writeVideo } from "@reverie/media";
import { variablesOf } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { arrowActions, Caddy } from "../dist/index.js";
import { CaddyPreset, readCaddyPreset, trainCaddy } from "../dist/node/index.js";
import { stageAt } from "../dist/paper/schedule.js";
import { range, shoot, workspace } from "./support.js";

const folder = workspace();
const metricsOf = async (run: string) =>
  (await readFile(join(run, "metrics.jsonl"), "utf8"))
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

async function preset(name: string) {
  const { value, source } = await readCaddyPreset(name);
  return parseSettings(CaddyPreset, value, source);
}

describe("the paper's network", () => {
  test.each([
    ["bair", 9_856_367],
    ["breakout", 3_138_659],
    ["tennis", 9_517_999],
  ])("%s has the original's %d parameters", async (name, count) => {
    const { size, actions, network } = await preset(name);
    const weights = [...variablesOf(new Caddy({ size, actions, network }).network)];
    expect(weights.reduce((sum, [path, { size }]) => sum + (/running_|num_batches/.test(path) ? 0 : size), 0)).toBe(
      count,
    );
  });

  test("its schedules are the original's", async () => {
    const { schedule } = await preset("bair");
    const at = (step: number) => Object.values(stageAt(schedule, (step - 1) / schedule.length));
    expect([1000, 1001, 4999, 5000, 200_000].map(at)).toEqual([
      [true, 7, 6],
      [false, 7, 6],
      [false, 7, 6],
      [false, 8, 6],
      [false, 12, 6],
    ]);
  });

  test("it learns through both phases, with stacks, an ensemble and hard draws", async () => {
    const { folder: run, model } = await trainCaddy({
      data: "synth:walker",
      out: join(folder, "paper"),
      config: "small",
      size: 16,
      steps: 90,
      settings: {
        network: { stack: 2, ensemble: 2, encoder: [4, 4, 4], hidden: 4, decoder: [4, 4, 4] },
        evaluation: { frames: 3 },
        loss: { gumbel: "hard" },
        schedule: { length: 30, pretraining: 10, frames: { start: 3, end: 3 }, context: { start: 1, end: 1 } },
        training: { optimizer: "adam", batch: 2, rate: 2e-2 },
      },
    });
    const rows = (await metricsOf(run)).filter((row) => "loss" in row);
    expect(rows.map((row) => "hidden" in row)).toEqual(range(90).map((i) => i < 30));
    expect(rows[89].reconstruction).toBeLessThan(rows[0].reconstruction / 2);
    const loaded = await Caddy.load(run);
    const difference = (await loaded.step(2)).sub(await model.step(2));
    expect(await difference.abs().max().item()).toBeLessThan(1e-5);
  });

  test("a size that it cannot take is refused", async () => {
    const options = { data: "synth:walker", out: join(folder, "odd"), config: "small", size: 40 };
    await expect(trainCaddy(options)).rejects.toThrow("needs a multiple of 16, not 40; use 48");
  });
});

describe("the figure network", () => {
  const data = join(folder, "square.mp4");
  const settings = {
    network: { width: 8, exemplars: 64 },
    schedule: { frames: { start: 4, end: 4 } },
    training: { batch: 4 },
  };
  const options = { data, size: "64x48", steps: 100, settings };
  /** Right, down, left and up, with a rest after each. */
  const lap = [
    [2, 0],
    [0, 2],
    [-2, 0],
    [0, -2],
  ].flatMap((move) => [...range(10).map(() => move), [0, 0], [0, 0]]);
  const place = (t: number) => lap.slice(0, t % lap.length).reduce(([x, y], [dx, dy]) => [x + dx, y + dy], [20, 14]);

  test("it finds a video's actions without labels, and a paused run ends as an unbroken one", async () => {
    await writeVideo(
      data,
      range(400).map((t) => shoot({ figure: place(t) })),
      { fps: 10 },
    );
    const { model, actions, folder: run } = await trainCaddy({ ...options, out: join(folder, "whole") });
    expect(arrowActions(actions)).toEqual({ left: 1, right: 2, up: 3, down: 4, rest: 5 });
    expect(actions[4].share).toBeCloseTo(1 / 6, 1);
    expect(await readFile(join(run, "report.html"), "utf8")).toContain("its motion in pixels a frame");

    await model.reset({ opening: clipsToTensor([[shoot({ figure: [30, 24] })]]) });
    const drawn = await (await model.step(2)).floats();
    const errorAgainst = async (figure?: number[]) =>
      (await clipsToTensor([[shoot({ figure })]]).floats()).reduce((sum, value, i) => sum + (value - drawn[i]) ** 2, 0);
    expect(await errorAgainst([32, 24])).toBeLessThan((await errorAgainst([30, 24])) / 2);
    expect(await errorAgainst([32, 24])).toBeLessThan((await errorAgainst()) / 4);
    const [empty, elsewhere] = [shoot(), shoot({ camera: [11, 10] })];
    for (const frame of [empty, elsewhere])
      await expect(model.reset({ opening: clipsToTensor([[frame]]) })).rejects.toThrow("shows no figure");
    const { seen } = await model.inferActions(
      clipsToTensor([[shoot({ figure: [30, 24] }), shoot({ figure: [32, 24] }), empty]]),
    );
    expect(seen).toEqual([[true, false]]);

    const out = join(folder, "paused");
    await trainCaddy({ ...options, out, stopAt: 40 });
    await trainCaddy({ ...options, out, resume: true });
    const [first, second] = await Promise.all([run, out].map((path) => readFile(join(path, "model.safetensors"))));
    expect(first.equals(second)).toBe(true);
  });

  test("fine-tuning takes the new footage's actions, and warns of those that it lacks", async () => {
    const [other, notes]: [string, string[]] = [join(folder, "sideways.mp4"), []];
    await writeVideo(
      other,
      range(200).map((t) => shoot({ figure: [14 + 3 * Math.abs((t % 24) - 12), 24] })),
      { fps: 10 },
    );
    const tuning = { data: other, out: join(folder, "tuned"), init: join(folder, "whole"), size: "60x46", steps: 1 };
    const { actions } = await trainCaddy({ ...tuning, onNote: (note) => notes.push(note) });
    expect(actions.map(({ dx, dy }) => [dx, dy].map((value) => Math.round(value) + 0))).toEqual([
      [-3, 0],
      [3, 0],
      [0, 0],
      [0, 0],
      [0, 0],
    ]);
    expect(notes.join("\n")).toContain("hardly ever has action 3 or 4 or 5");
  });
});
