import { cp, mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { cropFrame, encodePng, readImage } from "../../../packages/data/media/dist/index.js";
import { cliJson, runCli } from "../../../test/support/cli.js";
import { repository, scratchFolder } from "../../../test/support/shared.js";

const cwd = scratchFolder();
const run = (line: string) => cliJson(line.split(" "), { cwd });
const TRAIN = "gan train --data shades --size 16 --batch 4 --steps 4 --config tiny-wgan";

beforeAll(async () => {
  await mkdir(join(cwd, "shades"));
  for (const [i, name] of [..."abcdefghij"].entries()) {
    const data = new Uint8Array(768).fill(25 * i);
    await writeFile(join(cwd, "shades", `${name}.png`), await encodePng({ width: 16, height: 16, data }));
  }
  await run(`${TRAIN} --out run`);
});

test("a paused run resumes to the same weights", async () => {
  await run(`${TRAIN} --out paused --stop-at 2`);
  await run(`${TRAIN} --out paused --resume`);
  const [resumed, whole] = await Promise.all(
    ["paused", "run"].map((name) => readFile(join(cwd, name, "model.safetensors"))),
  );
  expect(resumed.equals(whole)).toBe(true);
});

test("nearest exposes a copy", async () => {
  await run("gan sample --model run --out shades/copy.png");
  for (const [name, split] of Object.entries({ a: "train", copy: "train", j: "train", e: "test" })) {
    await cp(join(cwd, `shades/${name}.png`), join(cwd, `copied/${split}/${name}.png`));
  }
  const { matches } = await run("gan nearest --model run --data copied --count 1 --out pairs.png");
  expect(matches[0].source).toMatch(/copy\.png$/);
  expect(matches[0].distance).toBeLessThan(1 / 255);
  const pairs = await readImage(join(cwd, "pairs.png"));
  const right = cropFrame(pairs, { x: pairs.width - 16, y: 0, width: 16, height: 16 });
  expect([...right.data]).toEqual([...(await readImage(join(cwd, "shades/copy.png"))).data]);
});

test("sample writes a grid, and interpolate a row for each walk", async () => {
  expect((await run("gan sample --model run --count 4 --out grid.png")).files).toHaveLength(4);
  const bin = join(repository, "apps/images/bin/reverie-gan.js");
  await cliJson("interpolate --model run --count 2 --frames 5 --out walks.png".split(" "), { cwd, bin });
  const { width, height } = await readImage(join(cwd, "walks.png"));
  expect([Math.floor(width / 16), Math.floor(height / 16)]).toEqual([5, 2]);
});

test("eval scores the samples beside two baselines", async () => {
  const { scores, toTraining } = await run("gan eval --model run --data shades --limit 8");
  expect(scores.map(({ of }) => of)).toEqual(["samples", "training pictures", "their mean"]);
  expect(toTraining.heldOut).toBeGreaterThan(0);
});

test("a size that the generator cannot make is refused", async () => {
  const { status, stderr } = await runCli("gan train --data shades --size 20 --out no".split(" "), { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining("use 32")]);
});
