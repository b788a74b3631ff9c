import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cliJson, runCli } from "../../../test/support/cli.js";
import { golden, missing, repository, scratchFolder } from "../../../test/support/shared.js";

const cwd = scratchFolder();
const options = { cwd, bin: join(repository, "apps/river/bin/reverie-river.js") };
const small = ["--size", "16", "--steps", "2", "--batch", "2"];

test("two stages train, and the run samples, refines, scores and exports", async () => {
  const run = await cliJson(["train", "--data", "synth:balls", "--out", "run", ...small, "--set", "width=8"], options);
  expect(run).toMatchObject({ step: 2, tokenizer: { step: 2 } });
  await cliJson(
    [
      "train-refiner",
      "--data_path",
      "synth:balls",
      "--vqgan_path",
      "run",
      "--exp_name",
      "refiner",
      "--optim",
      "sgd",
      "--l1",
      "--rcan_channels",
      "8",
      ...small,
    ],
    options,
  );

  const sample = [
    "sample",
    "--model",
    "run",
    "--from",
    "synth:balls",
    "--frames",
    "2",
    "--solver",
    "midpoint",
    "--steps",
    "4",
    "--warm-start",
    "0.2",
  ];
  expect(await cliJson([...sample, "--out", "plain"], options)).toMatchObject({ frames: 6, opening: 4 });
  await cliJson([...sample, "--out", "refined", "--refine", "refiner"], options);
  const same = (name: string) =>
    readFileSync(join(cwd, "plain", name)).equals(readFileSync(join(cwd, "refined", name)));
  expect(["00003.png", "00004.png"].map(same)).toEqual([true, false]);

  const protocol = ["--given", "1", "--frames", "1", "--clips", "2", "--recipe", "published"];
  const scores = await cliJson(["eval", "--model", "run", "--data", "synth:balls", ...protocol], options);
  expect(scores.protocol).toMatchObject({ given: 1, frames: 1, clips: 2, evaluations: 396 });

  await cliJson(["export", "--model", "run", "--out", "graphs", "--format", "onnx"], { cwd });
  expect(existsSync(join(cwd, "graphs", "velocity.onnx"))).toBe(true);
});

test("a tokenizer that does not fit is refused before any work", async () => {
  const sets = ["kind=vqvae", "preset=small"].flatMap((set) => ["--set", `tokenizer.${set}`]);
  const { status, stderr } = await runCli(["train", "--data", "synth:balls", "--out", "misfit", ...sets], options);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/^error: RIVER expects time stride 1, but the tokenizer has 2/),
  ]);
  expect(existsSync(join(cwd, "misfit"))).toBe(false);
});

describe.skipIf(missing(golden("river")))("for users of the original", () => {
  const config = golden("river", "config.yaml");

  test("its YAML file and flags start a run, and resume it", async () => {
    const flags = [
      "train",
      "--config",
      config,
      "--run-name",
      "a",
      "--num-gpus",
      "1",
      "--random-seed",
      "1543",
      "--steps",
      "2",
    ];
    const first = await cliJson([...flags, "--stop-at", "1"], options);
    expect(first).toMatchObject({ step: 1, folder: expect.stringMatching(/^runs.\w+_run-a$/) });
    expect(first.tokenizer).toBeUndefined();
    expect(await cliJson([...flags, "--resume-step", "-1"], options)).toMatchObject({ step: 2, status: "finished" });
  });

  test("fine-tuning starts at the checkpoint's loss, and lowers it", async () => {
    await cliJson(["import", golden("river", "model.pth"), "--config", config, "--out", "imported"], { cwd });
    const tune = async (init: string, out: string, ...flags: string[]) =>
      (await cliJson(["train", "--config", config, "--init", init, "--out", out, ...flags], options)).validation.loss;
    const untouched = ["--steps", "1", "--set", "training.rate=1e-12"];
    const start = await tune("imported", "start", ...untouched);
    expect(await tune(golden("river", "model.pth"), "direct", ...untouched)).toBeCloseTo(start, 5);
    const fresh = await cliJson(["train", "--config", config, "--out", "fresh", ...untouched], options);
    expect(fresh.validation.loss).not.toBeCloseTo(start, 2);
    expect(await tune("imported", "tuned", "--steps", "40")).toBeLessThan(0.8 * start);
  });
});
