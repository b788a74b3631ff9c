import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { probeMedia, readVideo } from "@reverie/media";
import { loadPredictor } from "@reverie/models";
import { beforeAll, describe, expect, test } from "vitest";
import { writeClip } from "../../../test/support/clip.js";
import { repository } from "../../../test/support/shared.js";
import { VIDEOGPT, workspace } from "./support.js";

const { path, run, json, config, hash, refused } = workspace();
const frames = (folder) => readdirSync(path(folder)).map((name) => hash(folder, name));
let trained = {};

beforeAll(async () => {
  const changes = "--hidden_dim 48 --set tokenizer.latentWidth=6 --profile";
  trained = await json(`videogpt train --data_path clip.mp4 --config videogpt.json --max_steps 10 --out g ${changes}`);
});

describe("train", () => {
  test("trains a missing tokenizer first, and takes the original's flags", () => {
    expect(trained).toMatchObject({ status: "finished", step: 10, tokenizer: { status: "finished", step: 10 } });
    expect(config("g")).toMatchObject({ kind: "videogpt", settings: { hiddenDim: 48 } });
    expect(config("g/tokenizer")).toMatchObject({ kind: "vqvae", settings: { latentWidth: 6 } });
  });

  test("--profile accounts for all the time, by op and by layer", () => {
    const { totalMs, outsideMs, ops, layers } = trained.profile;
    for (const parts of [ops, layers]) expect(parts.reduce((sum, { ms }) => sum + ms, outsideMs)).toBeCloseTo(totalMs);
    expect(layers.map(({ name }) => name)).toContain("fc_out");
  });

  test("--init starts from a model's weights, settings and tokenizer, and --patience ends the run", async () => {
    // At this rate no weight moves, so no validation after the first is better.
    const how = "--set training.rate=1e-30 --set training.validateEvery=1 --patience 2";
    const tuned = await json(`videogpt train --data clip.mp4 --config videogpt.json --init g --out tuned ${how}`);
    expect(tuned).toMatchObject({ status: "stopped early", step: 3 });
    expect(tuned.validation.bitsPerCode).toBeCloseTo(trained.validation.bitsPerCode, 5);
    expect(config("tuned").settings).toEqual(config("g").settings);
    expect(hash("tuned/tokenizer/model.safetensors")).toBe(hash("g/tokenizer/model.safetensors"));
  });

  test("the default preset fits a tokenizer that was trained apart", async () => {
    await json("videogpt train --data clip.mp4 --tokenizer g/tokenizer --steps 1 --batch 1 --out apart");
    expect(config("apart").settings.sequenceLength % 2).toBe(0);
  });
});

describe("bad input is refused before training, and nothing is written", () => {
  beforeAll(async () => {
    await writeClip(path("short.mp4"), 3);
    writeFileSync(path("junk.mp4"), "not a video");
    const saved = ["\ufeff# mine", "layers: &one 1", "heads: *one", "training:", "  rate: 1e-4", "  warmpu: 0.1"];
    writeFileSync(path("windows.yaml"), saved.join("\r\n"));
  });
  const prior = "videogpt train --config videogpt.json --data";

  test.each([
    ["vqvae train --data gone.mp4", /gone\.mp4: no such file.*; check the path/],
    [`${prior} junk.mp4`, /junk\.mp4: .*not a video.*; convert it/],
    [`${prior} short.mp4`, /short\.mp4: has 3 frames, but 4 are needed; use longer footage/],
    [`${prior} clip.mp4 --set hidenDim=8`, /hidenDim: unknown setting; did you mean "hiddenDim"\?/],
    ["vqvae train --data clip.mp4 --set widht=8", /^error: --set widht=8: widht: unknown setting/],
    ["videogpt sample --model .", /holds no model itself; name one inside it, such as .*\bg\b/],
    ["videogpt sample --model g --given 2", /--given counts the frames of --from/],
    ["videogpt train --data clip.mp4 --config windows.yaml", /windows\.yaml:6: training\.warmpu: .*"warmup"\?/],
    ["vqvae train --data clip.mp4 --config vqvae.json --size 30", /does not divide 30x30; use size 28x28 or 32x32/],
    [`${prior} clip.mp4 --tokenizer g/tokenizer --sequence_length 3`, /does not divide 3 frames; use 2 or 4/],
  ])("%s", async (line, message) => {
    await refused(`${line} --out refused`, message);
    expect(existsSync(path("refused"))).toBe(false);
  });

  test("a run is not replaced, and the error is JSON if asked", async () => {
    const before = readdirSync(path("g"));
    const { status, stdout } = await run(`${prior} clip.mp4 --out g --json`);
    expect(status).toBe(2);
    expect(JSON.parse(stdout).error.message).toMatch(/holds a run; .*--resume.*--force/);
    await refused("videogpt sample --model g --frames 2 --out g", /holds other files/);
    expect(readdirSync(path("g"))).toEqual(before);
  });
});

describe("a trained prior", () => {
  const sample = "videogpt sample --model g --from clip.mp4 --frames 7";

  test("writes the opening and then new frames, the same for the same seed", async () => {
    const { opening } = await json(`${sample} --seed 1 --out one`);
    await json(`${sample} --seed 1 --out same`);
    await json(`${sample} --seed 2 --out other`);
    expect(frames("one")).toHaveLength(opening + 7);
    expect(frames("same")).toEqual(frames("one"));
    expect(frames("other").slice(0, opening)).toEqual(frames("one").slice(0, opening));
    expect(frames("other").at(-1)).not.toBe(frames("one").at(-1));
  });

  test("makes several samples as numbered files and a grid, in int8 too", async () => {
    const { files, opening, profile } = await json(
      `${sample} --count 2 --given 3 --precision int8 --profile --out s.mp4`,
    );
    expect(opening).toBe(3);
    expect(files).toEqual(["s-1.mp4", "s-2.mp4"]);
    expect(await probeMedia(path("s-2.mp4"))).toMatchObject({ width: 16, height: 16, fps: 10 });
    expect((await probeMedia(path("s.mp4"))).width).toBeGreaterThanOrEqual(32);
    expect(profile.ops.map(({ name }) => name)).toContain("MatMulNBits");
  });

  test("is scored on the last tenth, beside baselines", async () => {
    const scores = await json("videogpt eval --model g --data clip.mp4");
    expect(scores.protocol.split).toBe("test");
    expect(Object.values(scores.baselines)).toHaveLength(2);
    for (const bits of [scores.bitsPerCode, ...Object.values(scores.baselines)]) expect(bits).toBeGreaterThan(0);
  });

  test("is described", async () => {
    const summary = await json("inspect g");
    expect(summary).toMatchObject({ kind: "videogpt", step: 10, tokenizer: { stride: [2, 4, 4], codebooks: [16] } });
    expect(summary.layers).toContainEqual({ name: "fc_out", shape: "16x48", parameters: 768 });
  });

  test("is exported with its tokenizer, as standard graphs that give the same values", async () => {
    const { graphs } = await json("export --model g --format onnx --out onnx");
    expect(readdirSync(path("onnx"))).toEqual(["decoder.onnx", "encoder.onnx", "logits.onnx", "step.onnx"]);
    for (const { file } of graphs) expect(readFileSync(path(file), "latin1")).not.toContain("com.microsoft");

    const onnx = createRequire(join(repository, "packages/core/tensor/package.json"))("onnxruntime-node");
    const runGraph = async (name, inputs) =>
      (await onnx.InferenceSession.create(path("onnx", `${name}.onnx`), { intraOpNumThreads: 1 })).run(inputs);
    const { tokenizer } = await loadPredictor(path("g"));
    const video = await readVideo(path("clip.mp4"), { frames: 2, size: 16 });
    const ours = await tokenizer.encode(video);
    const { codes } = await runGraph("encoder", { video: new onnx.Tensor(await video.floats(), video.shape) });
    expect([...codes.data]).toEqual([...(await ours.ints())]);
    const decoded = await (await tokenizer.decode(ours)).floats();
    const { data } = (await runGraph("decoder", { codes })).video;
    expect(Math.max(...decoded.map((value, i) => Math.abs(value - data[i])))).toBeLessThan(1e-4);
  });
});

describe("a trained tokenizer", () => {
  test("decodes its codes to what it reconstructs, with every frame kept", async () => {
    const footage = "--model g/tokenizer --from clip.mp4 --end 0.7";
    await json(`vqvae encode ${footage} --out clip.codes`);
    await json("vqvae decode --model g/tokenizer --from clip.codes --out decoded");
    await json(`vqvae reconstruct ${footage} --out reconstructed`);
    expect(frames("decoded")).toHaveLength(7);
    expect(frames("decoded")).toEqual(frames("reconstructed"));
  });

  test("is scored beside a baseline", async () => {
    const { psnr, baseline, protocol } = await json("vqvae eval --model g/tokenizer --data clip.mp4");
    expect(Math.min(psnr, baseline.psnr)).toBeGreaterThan(3);
    expect(protocol).toMatchObject({ split: "test", frames: 6 });
  });
});

test("inspect describes presets and footage", async () => {
  expect(await json("inspect vqvae/original")).toMatchObject({ kind: "vqvae", parameters: 21_141_619 });
  writeFileSync(path("wrong.json"), JSON.stringify({ ...VIDEOGPT, layers: "two" }, undefined, 1));
  await refused("inspect wrong.json", /^error: wrong\.json:5: layers: expected a number, got "two"\n$/);
  expect(await json("inspect clip.mp4")).toMatchObject({ kind: "dataset", frames: 60 });
});

test("a user's module is a tokenizer, and runs only where the user has named it", async () => {
  writeFileSync(
    path("mine.js"),
    `import { compile } from "@reverie/tensor";
    const cells = (video) => video.rearrange("b c t (h p) (w q) -> b t h w 1 (c p q)", { p: 16, q: 16 }).mean(-1);
    export default {
      spec: { stride: [1, 16, 16], window: 1, codebooks: [5] },
      identity: () => "grey",
      encode: compile((video) => cells(video).add(1).mul(2).round().cast("int32")),
      decode: (codes) => codes.cast("float32").div(2).sub(1).rearrange("b t h w 1 -> b 1 t h 1 w 1")
        .broadcastTo([codes.shape[0], 3, codes.shape[1], codes.shape[2], 16, codes.shape[3], 16])
        .rearrange("b c t h p w q -> b c t (h p) (w q)"),
    };`,
  );
  await json("videogpt train --data clip.mp4 --config videogpt.json --tokenizer ./mine.js --size 32 --steps 1 --out m");
  const sample = "videogpt sample --model m --frames 2 --out m.gif";
  expect(await json(sample)).toMatchObject({ frames: 2, width: 32 });
  await refused(sample, /never run .* unasked.*--tokenizer/, { REVERIE_CACHE: path("another user") });
  await refused(`${sample} --tokenizer g/tokenizer`, /trained with the tokenizer grey, but got/);
});

test("demo trains, scores and continues a video, and leaves a run in its place alone", async () => {
  const before = hash("g/model.safetensors");
  // As `npm run demo` starts it, from the folder where the user typed that.
  const npm = { npm_lifecycle_event: "demo", INIT_CWD: path("g") };
  const { continuation, report, scores } = await json("demo ../clip.mp4 --steps 1 --size 16 --out .", npm);
  expect(continuation).toBe(path("g-2", "continuation.mp4"));
  expect((await probeMedia(continuation)).frames).toBeGreaterThan(16);
  expect(readFileSync(report, "utf8")).toContain("<svg");
  expect(scores.bitsPerCode).toBeGreaterThan(0);
  expect(hash("g/model.safetensors")).toBe(before);
});
