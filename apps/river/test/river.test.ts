import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodePng, readImage } from "@reverie/media";
import { describe, expect, test } from "vitest";
import { cliJson, runCli } from "../../../test/support/cli.js";
import { golden, missing, repository, scratchFolder } from "../../../test/support/shared.js";

const cwd = scratchFolder();
const options = { cwd, bin: join(repository, "apps/river/bin/reverie-river.js") };
const small = ["--size", "16", "--steps", "2", "--batch", "2"];

test("a model that was trained on the centre of its frames opens with the centre of --from", async () => {
  cpSync(join(repository, "checkpoints/river"), join(cwd, "zoomed"), { recursive: true });
  const config = JSON.parse(readFileSync(join(cwd, "zoomed/config.json"), "utf8"));
  config.preprocessing.shortSide = 128;
  writeFileSync(join(cwd, "zoomed/config.json"), JSON.stringify(config));
  // White only within 40 pixels of the middle, of which the zoom keeps 32.
  const [width, height] = [192, 128];
  const isWhite = (pixel) => Math.abs((pixel % width) - 96) < 40 && Math.abs(Math.floor(pixel / width) - 64) < 40;
  const data = new Uint8Array(width * height * 3).map((_, i) => (isWhite(Math.floor(i / 3)) ? 255 : 0));
  mkdirSync(join(cwd, "framed"));
  writeFileSync(join(cwd, "framed/0.png"), await encodePng({ width, height, data }));
  for (const from of ["framed/0.png", "framed"]) {
    await cliJson(["sample", "--model", "zoomed", "--from", from, "--frames", "1", "--out", "cut", "--force"], options);
    expect(new Set((await readImage(join(cwd, "cut/00000.png"))).data)).toEqual(new Set([255]));
  }
});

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
