import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeSafetensors } from "@reverie/checkpoint";
import { configureRuntime } from "@reverie/tensor";
import { train } from "@reverie/train/node";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { EVERY_FEATURE, makeRecipe } from "./fixture.js";
import { newFolder, rowsIn, savedStep, weightsIn } from "./support.js";

const alone = newFolder();
const run = (out, options = {}, settings = {}) =>
  train(makeRecipe({ ...EVERY_FEATURE, ...settings }), { out, steps: 40, ...options });
const checkpoint = (out, step) => join(out, "checkpoints", `step-00000${step}.safetensors`);
const child = (...args) =>
  spawnSync(process.execPath, [fileURLToPath(new URL("child.js", import.meta.url)), ...args], { encoding: "utf8" });

function expectSameRun(out, other = alone) {
  expect(weightsIn(out)).toEqual(weightsIn(other));
  expect(weightsIn(join(out, "best"))).toEqual(weightsIn(join(other, "best")));
  expect(rowsIn(out)).toEqual(rowsIn(other));
  expect(readdirSync(out)).toEqual(readdirSync(other));
}

beforeAll(() => run(alone));

test("another seed gives other weights", async () => {
  const out = newFolder();
  await run(out, { seed: 1 });
  expect(weightsIn(out)).not.toEqual(weightsIn(alone));
});

test.each([1, 20, 27])("a run paused at step %i goes on with its first command", async (stopAt) => {
  const out = newFolder();
  expect(await run(out, { stopAt })).toMatchObject({ status: "paused", step: stopAt });
  expect(savedStep(out)).toBe(stopAt);
  expect(await run(out, { stopAt, resume: true })).toMatchObject({ status: "finished", step: 40 });
  expectSameRun(out);
});

test("an abort saves, with accumulation too", async () => {
  const [out, other, controller] = [newFolder(), newFolder(), new AbortController()];
  const options = { signal: controller.signal, onProgress: ({ done }) => done === 13 && controller.abort() };
  expect(await run(out, options, { accumulate: 2 })).toMatchObject({ status: "interrupted", step: 13 });
  await run(out, { resume: true }, { accumulate: 2 });
  await run(other, {}, { accumulate: 2 });
  expectSameRun(out, other);
});

test.skipIf(process.platform === "win32")(
  "kill -9 before and after a checkpoint, and Ctrl-C, lose nothing",
  async () => {
    const out = newFolder();
    expect(child(out, "4", "SIGKILL").signal).toBe("SIGKILL");
    expect(child(out, "25", "SIGKILL").signal).toBe("SIGKILL");
    expect(savedStep(out)).toBe(20);
    writeFileSync(join(out, "metrics.jsonl"), '{"step":21,"sec', { flag: "a" });
    expect(child(out, "32", "SIGINT").stdout).toBe("interrupted");
    await run(out, { resume: true });
    expectSameRun(out);
  },
);

test("damaged checkpoints fall back to the one before, and a newer format is refused", async () => {
  const [out, notes] = [newFolder(), []];
  await run(out, { stopAt: 25 });
  truncateSync(checkpoint(out, 25), 500);
  const bytes = readFileSync(checkpoint(out, 20));
  bytes[bytes.length - 9] ^= 1;
  writeFileSync(checkpoint(out, 20), bytes);
  await expect(run(out, { resumeStep: 20 })).rejects.toThrow(/no sound checkpoint.*\n.*checksum/);
  await run(out, { resume: true, onNote: (note) => notes.push(note) });
  expect(notes.filter((note) => note.includes("back to step 10"))).toHaveLength(2);
  expectSameRun(out);

  await writeSafetensors(checkpoint(out, 50), new Map(), { formatVersion: "2" });
  await expect(run(out, { resume: true })).rejects.toThrow(/format version 2.*update Reverie/);
});

test("an earlier step can be resumed, with its own best weights, and a larger total extends the run", async () => {
  const out = newFolder();
  await run(out);
  await expect(run(out, { resumeStep: 10 })).rejects.toThrow("no checkpoint of step 10; choose from 20, 30, 40");
  await run(out, { resumeStep: 20, stopAt: 21 });
  expect(readdirSync(join(out, "checkpoints"))).toHaveLength(2);
  expect(savedStep(join(out, "best"))).toBeLessThanOrEqual(20);
  await run(out, { resume: true });
  await run(out, { resume: true });
  expectSameRun(out);

  await expect(run(out, { resume: true, steps: 30 })).rejects.toThrow("past the total of 30");
  expect(await run(out, { resume: true, steps: 45 })).toMatchObject({ status: "finished", step: 45 });
});

test("resuming names changed settings and data, and notes changed threads", async () => {
  const [out, notes] = [newFolder(), []];
  await run(out, { stopAt: 2 });
  const changed = makeRecipe({ ...EVERY_FEATURE, rate: 0.5 }, { identity: { data: "other" } });
  await expect(train(changed, { out, resume: true })).rejects.toThrow(
    /data was "toy", and is now "other"\n {2}training.rate was 0.02, and is now 0.5$/,
  );
  configureRuntime({ threads: 2 });
  onTestFinished(() => configureRuntime({ threads: 1 }));
  await run(out, { resume: true, stopAt: 3, onNote: (note) => notes.push(note) }, { checkpoints: 5 });
  expect(notes).toContainEqual(expect.stringContaining("threads changed from 1 to 2"));
});
