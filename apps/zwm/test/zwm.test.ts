import { existsSync } from "node:fs";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { readNpy } from "../../../packages/core/checkpoint/dist/index.js";
import { readImage, resizeFrame, writeVideo } from "../../../packages/data/media/dist/index.js";
import { shiftedView, tapVidPickle } from "../../../packages/predictors/zwm/test/support.js";
import { cliJson, runCli } from "../../../test/support/cli.js";
import { golden, missing, repository, scratchFolder } from "../../../test/support/shared.js";

const cwd = scratchFolder();
const words = (line: string) => line.split(" ");
const ask = (line: string) => cliJson([...words(`zwm ${line}`), "--model", "checkpoints/zwm"], { cwd });
const sizeOf = async (file: string) => readImage(join(cwd, file)).then(({ width, height }) => [width, height]);

// Twice the model's size, sliding 2 pixels right a frame.
beforeAll(async () => {
  const frames = Array.from({ length: 6 }, (_, x) =>
    resizeFrame(shiftedView({ x, y: 0 }), { width: 128, height: 128 }),
  );
  await writeVideo(join(cwd, "clip"), frames);
  await writeVideo(join(cwd, "small.png"), shiftedView());
});

test("flow and depth answer in the pixels of the input, whatever is cropped", async () => {
  const { points } = await ask(
    "flow --from clip/00000.png --to clip/00003.png --point 24,100 --point 100,30 --out flow.png",
  );
  const close = (x: number, y: number) => ({ x: expect.closeTo(x, -0.4), y: expect.closeTo(y, -0.4), occluded: false });
  expect(points).toMatchObject([close(30, 100), close(106, 30)]);
  expect(await sizeOf("flow.png")).toEqual([514, 256]);
  const cropped = await ask("depth --from clip --gap 2 --crop 8,24,104,104 --point 24,100 --grid 2 --out depth.png");
  expect(cropped.points[0]).toMatchObject({ x: 24, y: 100, disparity: expect.closeTo(4, -0.4) });
  expect(await sizeOf("depth.png")).toEqual([210, 104]);
});

test("track writes the frames and a CSV file", async () => {
  expect(await ask("track --from clip --point 24,100 --out tracked")).toMatchObject({ frames: 6, csv: "tracked.csv" });
  const lines = (await readFile(join(cwd, "tracked.csv"), "utf8")).trim().split("\n");
  expect(lines.slice(0, 2)).toEqual(["frame,point,x,y,occluded", "0,0,24.00,100.00,0"]);
  expect(lines[6].split(",").map(Number)).toEqual([5, 0, expect.closeTo(34, -0.5), expect.closeTo(100, -0.5), 0]);
  expect(await readdir(join(cwd, "tracked"))).toHaveLength(6);
});

test("the other prompts write their pictures and arrays", async () => {
  const { pairs, error, copyError } = await ask("factual --from clip --count 2 --out factual.png");
  expect([pairs, error < copyError, await sizeOf("factual.png")]).toEqual([2, true, [328, 130]]);
  await ask("hypothetical --from clip --move 60,60,72,60 --out moved.png");
  await ask("segment --from clip --point 60,60 --rounds 1 --out mask.png");
  await ask("attention --from clip --point 60,60 --out heads.png");
  await ask("physics --from clip --point 60,60 --out physics.png");
  const sizes = await Promise.all(["moved.png", "mask.png", "heads.png", "physics.png"].map(sizeOf));
  expect(sizes).toEqual([
    [64, 64],
    [128, 128],
    [130, 130],
    [328, 64],
  ]);
  expect(await ask("activations --from clip --limit 2 --mode two_image --out layers")).toMatchObject({
    images: 2,
    layers: [0, 2],
  });
  expect((await readNpy(join(cwd, "layers/layer_02/00001.npy"))).shape).toEqual([512, 64]);
});

test("a benchmark is extracted, run and graded again", async () => {
  await writeFile(join(cwd, "davis.pkl"), tapVidPickle());
  expect(await cliJson(words("zwm extract --from davis.pkl --out davis"), { cwd })).toMatchObject({
    points: 14,
    frames: 8,
  });
  const { model, ...scores } = await ask("eval --task flow --data davis --shard 1/2 --out scores");
  expect(scores).toMatchObject({ graded: 7, total: 14 });
  expect(await cliJson(words("zwm grade scores"), { cwd })).toEqual(scores);
});

test("a model trains on footage, scores and exports", async () => {
  const bin = join(repository, "apps/zwm/bin/reverie-zwm.js");
  const settings = "--set resolution=16 --set layers=1 --set transport.reach=3 --size 24";
  expect(
    await cliJson(words(`train --data clip --out run --steps 2 --batch 2 ${settings}`), { cwd, bin }),
  ).toMatchObject({ step: 2 });
  const scores = await cliJson(words("zwm eval --model run --data clip --split train --gap 1"), { cwd });
  expect(scores).toMatchObject({ pairs: 5, preprocessing: { size: { width: 24, height: 24 } } });
  const { graphs } = await cliJson(words("export --model run --out run.onnx"), { cwd });
  expect(graphs[0].outputs).toEqual(["second float32 [1, 16, 48]"]);
});

test.skipIf(missing(golden("zwm")))("the original's model.pt is imported", async () => {
  expect(await cliJson(["import", golden("zwm/model.pt"), "--out", "imported"], { cwd })).toMatchObject({
    kind: "zwm",
  });
});

test.each([
  ["flow --from clip --point 128,5", "the point 128,5 is off the 128x128 image"],
  ["flow --from clip --to small.png --point 5,5", "differ in size (128x128 and 64x64)"],
  ["segment --from clip --point 5", "expected x,y in pixels"],
  ["flow --from clip --to no.png --point 5,5", "no.png: writing there would replace the input"],
])("%s is refused before the model is opened", async (line, message) => {
  const { status, stderr } = await runCli(words(`zwm ${line} --model absent --out no.png`), { cwd });
  expect([status, stderr, existsSync(join(cwd, "no.png"))]).toEqual([2, expect.stringContaining(message), false]);
});
