import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { cliJson, runCli } from "../../../test/support/cli.js";
import { golden, missing, repository, scratchFolder } from "../../../test/support/shared.js";

const cwd = scratchFolder();
const options = { cwd, bin: join(repository, "apps/yoda/bin/reverie-yoda.js") };
const sample = ["sample", "--model", "checkpoints/yoda", "--frames", "2"];

test("a move and a file of moves say the same, in pixels of the input", async () => {
  await cliJson(["data", "synth", "pucks", "--out", "pucks", "--clips", "1", "--frames", "2", "--size", "128"], {
    cwd,
  });
  const [[[x, y]]] = JSON.parse(readFileSync(join(cwd, "pucks/test/00000/labels.json"), "utf8")).positions;
  const dx = x < 64 ? 4 : -4;
  writeFileSync(join(cwd, "moves.json"), JSON.stringify([[{ x, y, dx, dy: 0 }], [[x + dx, y, dx, 0]]]));
  const last = async (out: string, ...flags: string[]) => {
    await cliJson([...sample, "--from", "pucks/test/00000/00000.png", "--out", out, ...flags], options);
    return readFileSync(join(cwd, out, "00002.png"));
  };
  const dragged = await last("dragged", "--move", `${x},${y},${dx},0`);
  expect(dragged.equals(await last("scripted", "--controls", "moves.json"))).toBe(true);
  expect(dragged.equals(await last("back", "--move", `${x},${y},${-dx},0`))).toBe(false);
});

test.each([
  [["--move", "64,3,1,1"], /--move: 64,3,1,1 starts outside the 64x64 frame/],
  [["--controls", "flat.json"], /flat.json: frame 1 is not a list of moves/],
])("%j is refused before any work", async (flags, message) => {
  writeFileSync(join(cwd, "flat.json"), "[1, 2, 3, 4]");
  const { status, stderr } = await runCli([...sample, "--out", "refused", ...flags], options);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(existsSync(join(cwd, "refused"))).toBe(false);
});

test("eval finds that the bundled model follows drags both ways, where it would not without them", async () => {
  const scores = await cliJson(
    ["eval", "--model", "checkpoints/yoda", "--data", "synth:pucks", "--clips", "16"],
    options,
  );
  expect(Math.min(scores.dragged.cosine, scores.reversed.cosine)).toBeGreaterThan(0.7);
  expect(scores.uncontrolled.cosine).toBeLessThan(0.5);
});

describe.skipIf(missing(golden("yoda")))("for users of the original", () => {
  test("fine-tuning on footage without flows computes them with the checkpoint's RAFT, and lowers the loss", async () => {
    const config = golden("yoda", "config.yaml");
    await cliJson(["import", golden("yoda", "model.pth"), "--config", config, "--out", "imported"], { cwd });
    for (const split of ["train", "val"]) {
      const clip = golden("yoda", "data", "frames", "val", split === "train" ? "00000" : "00001");
      cpSync(clip, join(cwd, "bare", split, "0"), { recursive: true, filter: (path) => basename(path) !== "flows" });
    }
    const tune = async (out: string, ...flags: string[]) =>
      (
        await cliJson(
          ["train", "--config", config, "--data", "bare", "--init", "imported", "--out", out, ...flags],
          options,
        )
      ).validation.loss;
    const start = await tune("start", "--steps", "1", "--set", "training.rate=1e-12");
    expect(await tune("tuned", "--steps", "30")).toBeLessThan(0.8 * start);
    expect(existsSync(join(cwd, "tuned", "raft.safetensors"))).toBe(true);

    writeFileSync(join(cwd, "imported", "raft.safetensors"), readFileSync(join(cwd, "imported", "model.safetensors")));
    await expect(tune("broken", "--steps", "1")).rejects.toThrow(/raft.safetensors: holds no RAFT/);
  });
});
