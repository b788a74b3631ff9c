import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { cliJson, runCli } from "../../../test/support/cli.js";
import { scratchFolder } from "../../../test/support/shared.js";

const cwd = scratchFolder();
const run = (line: string) => cliJson(line.split(" "), { cwd });
const bytes = (path: string) => readFileSync(join(cwd, path));
const train = "speech train --data vowels --config small.yaml --steps 4";
const recording = "vowels/test/00000.wav";

beforeAll(async () => {
  const settings =
    "rate: 4000\nwidth: 4\nblocks: 0\nlatentWidth: 2\nspeakerWidth: 2\njitter: 0.2\ntraining: { batch: 2 }\n";
  writeFileSync(join(cwd, "small.yaml"), settings);
  await run("data synth vowels --out vowels --clips 2 --seconds 1 --rate 8000");
  await run(`${train} --out run`);
});

test("a paused run resumes to the same weights", async () => {
  await run(`${train} --out paused --stop-at 2`);
  await run(`${train} --out paused --resume`);
  expect(bytes("paused/model.safetensors").equals(bytes("run/model.safetensors"))).toBe(true);
});

test("codes in a file decode to the length that was encoded, in a chosen voice", async () => {
  expect(await run(`data info ${recording}`)).toMatchObject({ rate: 8000, channels: 1, duration: 1 });
  expect(await run(`speech encode --model run --from ${recording} --end 0.25 --out a.codes`)).toMatchObject({
    steps: 13,
  });
  const decoded = await run("speech decode --model run --from a.codes --speaker tenor --out a.flac");
  expect(decoded).toMatchObject({ rate: 4000, duration: 0.25, speaker: "tenor" });
});

test("an unknown speaker is refused with the known ones, and nothing is written", async () => {
  const line = `speech reconstruct --model run --from ${recording} --speaker nightingale --out b.wav`;
  const { status, stderr } = await runCli(line.split(" "), { cwd });
  expect([status, existsSync(join(cwd, "b.wav"))]).toEqual([2, false]);
  expect(stderr).toMatch(/unknown speaker "nightingale"; choose from bass, tenor/);
});
