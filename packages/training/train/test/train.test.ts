import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { currentRanks, InputError, setRanks } from "@reverie/base";
import { randomKey, tensor } from "@reverie/tensor";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { checkRun, samplesInRun, train } from "../src/node/index.js";
import { TrainingSettings } from "../src/settings.js";
import { Stepper } from "../src/step.js";
import { makeBatch, makeRecipe } from "./fixture.js";
import { newFolder, rowsIn, savedStep, weightsIn } from "./support.js";

/** Lets `change` replace each batch. */
const feeding = (change) => ({
  batches: ({ key, batchSize }) => ({ batch: async (n) => change(makeBatch(key.fold(n), batchSize), n) }),
});
const poisoned = (batch) => ({ ...batch, y: tensor(new Float32Array(8).fill(Number.NaN), [8, 1]) });
const scoring = (scores, goal = "min") => ({
  validation: { metric: "score", goal, run: async () => ({ score: scores.shift() }) },
});

test.each(["adam", "muon"])("%s learns, and saves the averaged weights that were validated", async (optimizer) => {
  const out = newFolder();
  const recipe = makeRecipe({ optimizer, averaging: 0.9, validateEvery: 50 });
  const { validation, best } = await train(recipe, { out, steps: 200 });
  // Predicting the mean scores 1.36.
  expect(validation.loss).toBeLessThan(0.2);
  expect(savedStep(best.folder)).toBe(best.step);
  expect(await recipe.validation.run({ key: randomKey(0).fold("training").fold("validation") })).toEqual(validation);
  expect(await recipe.model.seen.item()).toBe(1000 + 200 * 8);
  const again = newFolder();
  await recipe.save(again, 200);
  expect(weightsIn(again)).toEqual(weightsIn(out));
});

test("patience stops a run, and `keep` puts the best weights in its folder", async () => {
  const out = newFolder();
  const recipe = makeRecipe({ keep: "best" }, scoring([1, 3, Number.NaN, 2, 9], "max"));
  const result = await train(recipe, { out, steps: 100, patience: 2 });
  expect(result).toMatchObject({ status: "stopped early", step: 40, best: { step: 20, value: 3 } });
  expect(weightsIn(out)).toEqual(weightsIn(join(out, "best")));
  expect(await recipe.model.seen.item()).toBe(1000 + 20 * 8);
});

test.each([
  ["max", { guessing: 3, copying: 4 }],
  ["min", { still: 0.5 }],
])("a run that seeks the %s gives the baselines that its best score does not beat", async (goal, unbeaten) => {
  const { validation } = scoring([1, 3], goal);
  const baselines = { score: { still: 0.5, guessing: 3, copying: 4 }, other: { huge: 99, tiny: -99 } };
  const recipe = makeRecipe({}, { validation: { ...validation, baselines } });
  expect((await train(recipe, { out: newFolder(), steps: 20 })).unbeaten).toEqual(unbeaten);
});

test("samples are prepared for every rank", () => {
  const alone = currentRanks();
  onTestFinished(() => setRanks(alone));
  setRanks({ ...alone, size: 3 });
  expect(samplesInRun(TrainingSettings.parse({ batch: 4, accumulate: 2 }), { steps: 10 })).toBe(240);
});

test("REVERIE_MAX_STEPS shortens any longer run, and says so", async () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("REVERIE_MAX_STEPS", "2");
  for (const length of [{ minutes: 10 }, { steps: 500 }, {}, { steps: 1 }]) {
    const onNote = vi.fn();
    const result = await train(makeRecipe(), { out: newFolder(), ...length, onNote });
    expect(result).toMatchObject({ status: "finished", step: length.steps === 1 ? 1 : 2 });
    expect(onNote.mock.calls.join().includes("REVERIE_MAX_STEPS")).toBe(length.steps !== 1);
  }
  const settings = TrainingSettings.parse({ steps: 100, batch: 4, accumulate: 3 });
  const samples = () => [{}, { steps: 1 }, { budgetSeconds: 9 }].map((length) => samplesInRun(settings, length));
  expect(samples()).toEqual([24, 12, 24]);
  vi.stubEnv("REVERIE_MAX_STEPS", "");
  expect(samples()).toEqual([1200, 12, undefined]);
  vi.stubEnv("REVERIE_MAX_STEPS", "few");
  await expect(train(makeRecipe(), { out: newFolder() })).rejects.toThrow(/REVERIE_MAX_STEPS must be a whole number/);
});

test("init starts from a model's weights, without the start hook", async () => {
  const [first, recipe] = [newFolder(), makeRecipe()];
  await train(makeRecipe(), { out: first, steps: 3 });
  await train(recipe, { out: newFolder(), steps: 2, init: first });
  expect(await recipe.model.seen.item()).toBe(1000 + 5 * 8);
  await expect(checkRun({ out: first, init: first, force: true })).rejects.toThrow("that --init starts from");
});

test("minutes cover preparation and chores, which take a twentieth, and schedules scale to them", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  let chores = 0;
  const chore = (seconds, result) => async () => {
    vi.advanceTimersByTime(seconds * 1000);
    chores += seconds;
    return result;
  };
  const changes = {
    ...feeding((batch) => vi.advanceTimersByTime(2000) && batch),
    validation: { metric: "score", run: chore(4, { score: 1 }) },
    preview: chore(5, []),
  };
  const recipe = () => makeRecipe({ validateEvery: undefined, schedule: "linear", rate: 0.01 }, changes);
  const out = newFolder();
  const { seconds, step } = await train(recipe(), { out, minutes: 10, startedAt: Date.now() - 60_000 });
  expect(seconds).toBeGreaterThan(595);
  expect(seconds).toBeLessThanOrEqual(600);
  expect(chores).toBeLessThanOrEqual(30);
  const rates = rowsIn(out).flatMap(({ rate }) => rate ?? []);
  expect(rates[step >> 1]).toBeCloseTo(0.005, 3);
  expect(rates.at(-1)).toBeLessThan(0.0002);

  expect((await train(recipe(), { out, minutes: 10, resume: true })).step).toBe(step);
  expect((await train(recipe(), { out, minutes: 11, resume: true })).seconds).toBeCloseTo(660, -1);
});

test("counts the time that steps wait for their batches", async () => {
  vi.useFakeTimers({ toFake: ["performance"] });
  onTestFinished(() => vi.useRealTimers());
  const slow = feeding((batch) => vi.advanceTimersByTime(250) && batch);
  const { waitSeconds } = await train(makeRecipe({ accumulate: 2 }, slow), { out: newFolder(), steps: 3 });
  expect(waitSeconds).toBe(1.5);
});

describe("steps that are not finite", () => {
  test("are skipped and reported", async () => {
    const [out, notes] = [newFolder(), []];
    const recipe = makeRecipe(
      {},
      feeding((batch, n) => (n === 2 ? poisoned(batch) : batch)),
    );
    expect(await train(recipe, { out, steps: 5, onNote: (note) => notes.push(note) })).toMatchObject({ skipped: 1 });
    expect(notes).toEqual([expect.stringContaining("step 3 was skipped")]);
    expect(rowsIn(out)[2]).toMatchObject({ loss: null, skipped: true });
  });

  test("end the run when they persist, with the weights from before the bad data", async () => {
    const [out, good] = [newFolder(), newFolder()];
    const recipe = makeRecipe(
      {},
      feeding((batch, n) => (n >= 13 ? poisoned(batch) : batch)),
    );
    await expect(train(recipe, { out, steps: 100 })).rejects.toThrow(/stopped at step 23.*weights of step 13$/);
    await train(makeRecipe(), { out: good, steps: 100, stopAt: 13 });
    expect(weightsIn(out)).toEqual(weightsIn(good));
  });

  test.each([
    [13, 10],
    [10, 0],
  ])("after an update that ruins the weights at step %i leave those of step %i", async (ruinAt, kept) => {
    const [out, recipe] = [newFolder(), makeRecipe()];
    const ruin = ({ done }) => done === ruinAt && recipe.model.last.bias.load(Float32Array.of(3e38));
    await expect(train(recipe, { out, steps: 100, onProgress: ruin })).rejects.toThrow(`weights of step ${kept}`);
    expect(savedStep(out)).toBe(kept);
    expect(Math.abs(await recipe.model.last.bias.item())).toBeLessThan(10);
  });
});

test("data that fails on the way costs no steps", async () => {
  const out = newFolder();
  const recipe = makeRecipe(
    {},
    feeding((batch, n) => (n < 7 ? batch : Promise.reject(new Error("clip.mp4 is gone")))),
  );
  await expect(train(recipe, { out, steps: 20 })).rejects.toThrow("clip.mp4 is gone");
  expect(savedStep(out)).toBe(7);
});

describe("memory", () => {
  const gigabytesFor = (size) => new Stepper(makeRecipe()).bytes(makeBatch(randomKey(0), size), 2) / 1e9;

  test("a batch that does not fit is split, as if by `accumulate`", async () => {
    const [out, byHand, notes] = [newFolder(), newFolder(), []];
    await train(makeRecipe({ batch: 96, memoryGb: gigabytesFor(40) }), {
      out,
      steps: 3,
      onNote: (note) => notes.push(note),
    });
    expect(notes).toEqual([expect.stringMatching(/batch of 96 does not fit.*3 micro-batches of 32$/)]);
    await train(makeRecipe({ batch: 32, accumulate: 3 }), { out: byHand, steps: 3 });
    expect(weightsIn(out)).toEqual(weightsIn(byHand));
  });

  test("a sample that does not fit is refused, and the run that it would replace stays", async () => {
    const out = newFolder();
    await train(makeRecipe(), { out, steps: 1 });
    const recipe = makeRecipe({ batch: 1e9, memoryGb: gigabytesFor(1) / 2 });
    await expect(train(recipe, { out, force: true })).rejects.toThrow(/one sample needs.*training.recompute=true/);
    expect(savedStep(out)).toBe(1);
  });

  test("recomputing leaves the losses as they were", async () => {
    const loss = async (recompute) =>
      (await train(makeRecipe({ recompute }), { out: newFolder(), steps: 4 })).metrics.loss;
    expect(await loss(true)).toBeCloseTo(await loss(false), 4);
  });
});

describe("the run folder", () => {
  test("is replaced only by force, which leaves other files", async () => {
    const out = newFolder();
    await train(makeRecipe(), { out, steps: 12 });
    await expect(train(makeRecipe(), { out })).rejects.toThrow(/holds a run.*--resume.*--force/);
    mkdirSync(join(out, "tokenizer"));
    writeFileSync(join(out, "checkpoints", "mine.txt"), "");
    await train(makeRecipe(), { out, steps: 2, force: true });
    expect(readdirSync(join(out, "checkpoints"))).toEqual(["mine.txt", "step-0000002.safetensors"]);
    expect(readdirSync(out)).toContain("tokenizer");
    expect(rowsIn(out)).toHaveLength(3);

    rmSync(join(out, "checkpoints"), { recursive: true });
    await expect(train(makeRecipe(), { out, resume: true })).rejects.toThrow("holds a model, and no checkpoint");
  });

  test("takes one run at a time", async () => {
    const out = newFolder();
    const start = () => expect(train(makeRecipe(), { out, force: true })).rejects.toThrow("another run, process");
    expect(await train(makeRecipe({}, { start }), { out, steps: 1 })).toMatchObject({ status: "finished" });
  });

  test.each([
    { steps: 0 },
    { minutes: -1 },
    { steps: 1, minutes: 1 },
    { stopAt: 1.5 },
    { resumeStep: 3 },
    { out: import.meta.filename },
  ])("is not touched by %j", (options) =>
    expect(train(makeRecipe(), { out: newFolder(), ...options })).rejects.toThrow(InputError),
  );

  test("has a report with the previews inside and users' text as text", async () => {
    const hostile = `<script>alert("&")</script>`;
    const picture = (frames) => ({
      title: hostile,
      video: tensor(new Float32Array(frames * 48), [1, 3, frames, 4, 4]),
    });
    const preview = async () => [picture(1), picture(2), { title: hostile, series: [] }];
    const recipe = () => makeRecipe({}, { title: hostile, identity: { [hostile]: hostile }, preview });
    const out = newFolder();
    await train(recipe(), { out, steps: 12 });
    const page = readFileSync((await train(recipe(), { out, steps: 12, resume: true })).report, "utf8");
    expect(page).not.toContain("<script");
    expect(page.match(/(?<=src=")[^;]*/g)).toEqual(["data:image/png", "data:image/gif", "data:image/svg+xml"]);
    expect(page).toContain("<title>critic/loss</title>");
  });

  test("is finished even if previews fail", async () => {
    const notes = [];
    const recipe = makeRecipe({}, { preview: () => Promise.reject(new Error("no ffmpeg")) });
    await train(recipe, { out: newFolder(), steps: 1, onNote: (note) => notes.push(note) });
    expect(notes).toEqual(["no preview at step 1: no ffmpeg"]);
  });
});
