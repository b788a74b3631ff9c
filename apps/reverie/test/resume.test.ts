import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "./support.js";

const { path, run, json, hash, refused } = workspace();

const stop = (STOP_SIGNAL, STOP_BEFORE) => ({
  NODE_OPTIONS: `--import=${new URL("stop.js", import.meta.url)}`,
  STOP_SIGNAL,
  STOP_BEFORE,
});
const checkpoint = (folder, step) => `${folder}/checkpoints/step-00000${step}.safetensors`;
const losses = (folder) =>
  readFileSync(path(folder, "metrics.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((line) => ({ ...JSON.parse(line), seconds: undefined }));

function expectSameRun(stopped, alone) {
  expect(hash(stopped, "model.safetensors")).toBe(hash(alone, "model.safetensors"));
  expect(hash(stopped, "best", "model.safetensors")).toBe(hash(alone, "best", "model.safetensors"));
  expect(losses(stopped)).toEqual(losses(alone));
}

test("a tokenizer's run that is paused, interrupted and killed ends as one left alone", async () => {
  const train = "vqvae train --data clip.mp4 --config vqvae.json --steps 40";
  await json(`${train} --out alone`);
  expect(await json(`${train} --out v --stop-at 7`)).toMatchObject({ status: "paused", step: 7 });
  expect(hash("v", "model.safetensors")).not.toBe(hash("alone", "model.safetensors"));
  const again = `${train} --out v --stop-at 7 --resume`;
  expect(await json(again, stop("SIGINT", checkpoint("v", 10)))).toMatchObject({ status: "interrupted" });
  expect((await run(again, stop("SIGKILL", checkpoint("v", 30)))).signal).toBe("SIGKILL");
  expect(await json(again)).toMatchObject({ status: "finished", step: 40 });
  expectSameRun("v", "alone");
});

test("so does a prior's, stopped in either stage and between them", async () => {
  const train = "videogpt train --data clip.mp4 --config videogpt.json --steps 40";
  await json(`${train} --out whole`);
  const again = `${train} --out g --stop-at 13 --resume`;
  expect(await json(again, stop("SIGINT", checkpoint("g/tokenizer", 10)))).toMatchObject({ status: "interrupted" });
  await refused("videogpt sample --model g --out g.mp4", /only its tokenizer so far; .* --resume/);
  // Killed in the middle of a save: first of the tokenizer, then of a prior that has a checkpoint and no model yet.
  expect((await run(again, stop("SIGKILL", "g/tokenizer/report.html"))).signal).toBe("SIGKILL");
  expect((await run(again, stop("SIGKILL", "g/model.safetensors"))).signal).toBe("SIGKILL");
  expect(await json(again)).toMatchObject({ status: "paused", step: 13 });
  expect(await json(again)).toMatchObject({ status: "finished", step: 40 });
  expectSameRun("g/tokenizer", "whole/tokenizer");
  expectSameRun("g", "whole");
});
