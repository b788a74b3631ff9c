// The published sets are not in the repository, so these files are written to their descriptions.

import { appendFile, cp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { writeContents } from "@reverie/base/node";
import { encodeNpy, NdArray, writeSafetensors } from "@reverie/checkpoint";
import { renderClip } from "@reverie/datasets";
import { createHdf5, readHdf5 } from "@reverie/datasets/hdf5";
import { readImage, resizeFrame, writeVideo } from "@reverie/media";
import { bestAssignment } from "@reverie/metrics";
import { randomKey } from "@reverie/tensor";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { resNetWeights } from "../../../training/metrics/test/support.js";
import { Zwm } from "../src/index.js";
import { gradeDepth } from "../src/node/benchmarks/depth.js";
import { scoreSegments } from "../src/node/benchmarks/segments.js";
import { probeOf } from "../src/node/benchmarks/spelke.js";
import { writeJson } from "../src/node/files.js";
import { evaluateZwm, extractTapVid, gradeResults } from "../src/node/index.js";
import { BUNDLED, maskOf, pickleOf, shiftedView, tapVidPickle } from "./support.js";

const folder = scratchFolder();
const at = (...parts: string[]) => join(folder, ...parts);
const json = async (...parts: string[]) => JSON.parse(await readFile(at(...parts), "utf8"));
const model = await Zwm.load(BUNDLED);
afterAll(() => model.dispose());

/** For what must be refused before the model is loaded. */
const refusal = (options: Parameters<typeof evaluateZwm>[1]) =>
  expect(evaluateZwm(() => expect.fail("loaded"), options)).rejects;

describe("flow", () => {
  const run = (options: object = {}) => evaluateZwm(model, { task: "flow", data: at("davis"), ...options });
  let whole: Awaited<ReturnType<typeof run>>;
  beforeAll(async () => {
    await writeFile(at("davis.pkl"), tapVidPickle());
    await extractTapVid(at("davis.pkl"), at("davis"));
    whole = await run({ out: at("whole") });
  });

  test("a pickle is extracted as frames, and a plan that starts each track where it is first visible", async () => {
    const plan = await json("davis", "dataset.json");
    expect(plan).toHaveLength(14);
    expect(plan[6]).toEqual({
      uid: "bike-packing_001,bike-packing_003,001",
      query_frame_file: "bike-packing/video/001.png",
      target_frame_file: "bike-packing/video/003.png",
      query_x_raster: 36 / 128,
      query_y_raster: 41 / 64,
      target_x_raster: 44 / 128,
      target_y_raster: 43 / 64,
      occluded: true,
    });
    expect(await readImage(at("davis/frames/dog_2/video/001.png"))).toEqual(
      resizeFrame(shiftedView({ x: 2, y: 1 }), { width: 128, height: 64 }),
    );
    await expect(extractTapVid(at("davis.pkl"), at("davis"))).rejects.toThrow("--force");
    expect(await extractTapVid(at("davis.pkl"), at("few"), { limit: 1 })).toMatchObject({ points: 1, frames: 1 });
  });

  test("the plan and the pickle give the same scores, beside those of no motion", async () => {
    expect(await run({ data: at("davis.pkl") })).toEqual(whole);
    expect(whole).toMatchObject({ graded: 14, total: 14, partial: undefined });
    // Of each video's six visible cells, two are query frames, and the others are 1, 2, 3 and 1 frames on.
    const [own, still] = whole.tapVid;
    expect(still).toMatchObject({
      AD: expect.closeTo((7 * Math.hypot(8, 4)) / 6),
      Pct: expect.closeTo(0.1),
      OA: 0.8,
      OF1: 0,
    });
    expect(own.AD).toBeLessThan(still.AD / 4);
  });

  test("a subset says so", async () => {
    expect(await run({ data: at("davis.pkl"), limit: 3 })).toMatchObject({
      graded: 3,
      partial: "a subset of the benchmark",
    });
  });

  test("shards add up to the whole, in one folder or several", async () => {
    const first = await run({ out: at("a"), shard: "1/2" });
    expect(first).toMatchObject({ graded: 7, total: 14, partial: expect.stringContaining("7 of 14") });
    await run({ out: at("b"), shard: "2/2" });
    expect(await gradeResults([at("a"), at("b")])).toEqual(whole);
    expect(await run({ out: at("a"), shard: "2/2" })).toEqual(whole);
  });

  test("an interrupted run is graded on what it ran, and goes on after a line that was cut short", async () => {
    const stop = new AbortController();
    const onProgress = vi.fn(({ done }) => done === 5 && stop.abort());
    expect(await run({ out: at("stopped"), signal: stop.signal, onProgress })).toMatchObject({ graded: 5, total: 14 });
    expect(onProgress).toHaveBeenLastCalledWith({ task: "flow", done: 5, total: 14, secondsLeft: expect.any(Number) });
    await appendFile(at("stopped/results/rows_[0,14).jsonl"), '{"id":"bike');
    const later = vi.fn();
    expect(await run({ out: at("stopped"), onProgress: later })).toEqual(whole);
    expect(later).toHaveBeenCalledTimes(9);
    await expect(run({ out: at("stopped"), masks: 1 })).rejects.toThrow("differs in its settings");
    expect(await run({ out: at("stopped"), masks: 1, force: true })).toMatchObject({
      graded: 14,
      settings: { masks: 1 },
    });
  });

  test("results are also written in the original's files, which grade alike", async () => {
    const uid = "dog_2_000,dog_2_002,000";
    const { 0: look, final } = (await json("whole/results/pred_results_[0,14).json"))[uid];
    expect(look).toEqual({ iters: Array(5).fill([expect.any(Number), expect.any(Number)]), multi_mask: final });
    expect((await json("whole/results/epe_results_[0,14).json"))[uid].final).toBeCloseTo(
      Math.hypot(final[0] - 88, final[1] - 22),
    );
    await cp(at("whole"), at("theirs"), { recursive: true, filter: (path) => !path.endsWith(".jsonl") });
    const threshold = 1000;
    const { tapVid } = await gradeResults([at("whole")], { threshold });
    expect(tapVid[0]).toMatchObject({ OA: 0.2, AJ: 0 });
    expect(await gradeResults([at("theirs")], { whole: true, threshold })).toMatchObject({ tapVid });
    expect(await gradeResults([at("theirs")])).toMatchObject({ partial: "a subset of the benchmark" });
  });

  test("bad plans and pickles are refused before the model is loaded", async () => {
    const [task, data] = ["flow", at("broken")] as const;
    await cp(at("davis"), data, { recursive: true });
    await writeVideo(at("broken/frames/dog_2/video/003.png"), shiftedView());
    await refusal({ task, data }).toThrow("are 128x64 and 64x64");
    await rm(at("broken/frames/dog_2/video/002.png"));
    await refusal({ task, data }).toThrow(/names 1 missing file \(.*dog_2.video.002\.png\)/);
    const [entry] = await json("davis/dataset.json");
    await writeJson(at("broken/dataset.json"), [{ ...entry, query_x_raster: 31 }]);
    await refusal({ task, data }).toThrow("entry 1: query_x_raster");
    await writeFile(at("escape.pkl"), pickleOf({ "../up": {} }));
    await refusal({ task, data: at("escape.pkl") }).toThrow("a name that no folder can have");
    await refusal({ task, data: at("davis"), shard: "3/2" }).toThrow("such as 2/8");
    await refusal({ task, data: "synth:balls" }).toThrow("use synth:layers");
  });
});

describe("depth", () => {
  test("is graded by order and by ratio", () => {
    const row = (depths: number[], disparities: number[]) => ({ id: "", group: "kitti", depths, disparities });
    const rows = [row([2, 4], [6, 3]), row([4, 2], [1, 4]), row([2, 4], [1, 2]), row([4, 2], [0, 1])];
    const scores = { accuracy: 75, low: 25, high: 100, ratioScore: (1 + 0.5 + 0.25 + 0) / 4, constantAnswer: 50 };
    expect(gradeDepth(rows)).toMatchObject({ nearerPoint: [{ ...scores, standardError: expect.closeTo(21.65) }] });
  });

  test("reads a plan of pairs", async () => {
    for (const x of [0, 2, 6]) await writeVideo(at(`stereo/frames/${x}.png`), shiftedView({ x, y: 0 }));
    const entry = (name: string, shift: number, depth: number) => ({
      uid: `000,000,${name}`,
      dataset_name: name.slice(0, name.indexOf("_")),
      query_frame_file: "0.png",
      target_frame_file: `${shift}.png`,
      query_x_raster: 0.2,
      query_y_raster: 0.8,
      depth,
    });
    const plan = [
      entry("true_1_point1", 2, 30),
      entry("true_1_point0", 6, 10),
      entry("false_1_point0", 2, 1),
      entry("false_1_point1", 6, 5),
    ];
    await writeJson(at("stereo/dataset.json"), plan);
    const { nearerPoint } = await evaluateZwm(model, { task: "depth", data: at("stereo/dataset.json") });
    expect(nearerPoint.map(({ group, accuracy }) => [group, accuracy])).toEqual([
      ["false", 0],
      ["true", 100],
      ["all", 50],
    ]);
    await writeJson(at("stereo/dataset.json"), plan.slice(1));
    await refusal({ task: "depth", data: at("stereo") }).toThrow("true_1_point0 has no partner");
  });
});

describe("segments", () => {
  test("the assignment is the best of all", () => {
    const best = (rows: number[][], used: number[] = []): number =>
      used.length === rows.length
        ? 0
        : Math.max(...rows[used.length].map((gain, p) => (used.includes(p) ? -1 : gain + best(rows, [...used, p]))));
    const square = fc
      .integer({ min: 1, max: 5 })
      .chain((n) => fc.array(fc.array(fc.nat(9), { minLength: n, maxLength: n }), { minLength: n, maxLength: n }));
    const property = fc.property(square, (gains) => {
      const columns = bestAssignment(gains);
      expect([new Set(columns).size, columns.reduce((sum, p, t) => sum + gains[t][p], 0)]).toEqual([
        gains.length,
        best(gains),
      ]);
    });
    fc.assert(property, { seed: 1 });
  });

  test("hits are counted at nine thresholds, once for each mask", () => {
    const span = (from: number, to: number) => maskOf(20, 1, (x) => x >= from && x < to);
    const scores = scoreSegments([span(0, 10), span(10, 20)], [span(0, 7), span(0, 6), span(10, 14)]);
    expect(scores).toEqual({ AP: expect.closeTo(5 / 9 / 3), AR: expect.closeTo(5 / 9 / 2), IoU: expect.closeTo(0.55) });
  });

  test("a mask is probed at its middle, or deepest inside if that is not in it", () => {
    expect(probeOf(maskOf(40, 40, (x, y) => x >= 4 && x < 9 && y >= 10 && y < 21))).toEqual({ x: 6, y: 15 });
    const apart = maskOf(40, 40, (x, y) => y >= 10 && y < 21 && ((x >= 2 && x < 9) || (x >= 27 && x < 38)));
    expect(probeOf(apart)).toEqual({ x: 32, y: 15 });
  });

  test("SpelkeBench's file is read, and each image's masks are written", async () => {
    const { pixels, masks = new Uint8Array() } = renderClip("layers", randomKey(2), {
      frames: 1,
      size: 128,
      masks: true,
    });
    const write = (centroid: number[]) =>
      createHdf5(at("spelke.h5"), async (file) => {
        for (const key of ["entityseg_1", "openx2"]) {
          const group = file.create_group(key);
          group.create_dataset({ name: "rgb", data: pixels, shape: [128, 128, 3] });
          group.create_dataset({
            name: "segment",
            data: masks.map((layer) => Number(layer === 3)),
            shape: [1, 128, 128],
          });
          if (key === "openx2")
            group.create_dataset({ name: "centroid", data: BigInt64Array.from(centroid, BigInt), shape: [1, 2] });
        }
      });
    await write([2, 2]);
    const { segments } = await evaluateZwm(model, {
      task: "segments",
      data: at("spelke.h5"),
      out: at("masks"),
      rounds: 1,
    });
    expect(segments.map(({ group, IoU }) => [group, IoU > 0.6])).toEqual([
      ["entityseg", true],
      ["openx", false],
      ["all", false],
    ]);
    const shapes = await readHdf5(at("masks/entityseg_1.h5"), (file) =>
      ["image", "segment_gt", "segment_pred"].map((name) => file.shape(name)),
    );
    expect(shapes).toEqual([
      [256, 256, 3],
      [1, 256, 256],
      [1, 256, 256],
    ]);
    await write([300, 2]);
    await refusal({ task: "segments", data: at("spelke.h5") }).toThrow("openx2/centroid");
  });
});

test("physics reads annotations, keyframes and masks, and writes a picture for each seed", async () => {
  const clip = renderClip("layers", randomKey(2), { frames: 4, size: 128, masks: true });
  for (const [number, time] of [
    [2, 0],
    [3, 3],
  ]) {
    const data = clip.pixels.subarray(3 * time * 128 ** 2, 3 * (time + 1) * 128 ** 2);
    await writeVideo(at(`set/keyframes/1.cohesion/007/frame_0${number}.png`), { width: 128, height: 128, data });
    const mask = clip.masks?.slice(time * 128 ** 2, (time + 1) * 128 ** 2).map((layer) => Number(layer === 3));
    await writeContents(
      at(`set/segment_masks/1.cohesion/007/frame${number}_overall_mask.npy`),
      encodeNpy(new NdArray(mask, [1, 128, 128], "bool")),
    );
  }
  const [x, y] = clip.labels.positions[3][2];
  const list = (id: string, column = x) =>
    `\ufeffnote,category,video_id,factual_x,factual_y\r\n"a ""hand"", moving",1.cohesion,${id},${column},${y}\r\n\r\n`;
  await writeFile(at("set/annotations.csv"), list("007"));
  await writeSafetensors(at("small.safetensors"), resNetWeights());
  const options = {
    task: "physics",
    data: at("set"),
    out: at("physics"),
    perceptual: [at("small.safetensors")],
  } as const;
  expect((await evaluateZwm(model, options)).percentRight).toEqual([
    { group: "1.cohesion", trials: 8, mse: 100, copyMse: 0, "distance-small": 100 },
  ]);
  expect(await readdir(at("physics/pred"))).toEqual(
    [0, 1, 2, 3, 4, 5, 6, 7].map((seed) => `1.cohesion_007_seed0${seed}.png`),
  );
  await writeFile(at("set/annotations.csv"), list("7"));
  await refusal(options).toThrow("names 4 missing files");
  await writeFile(at("set/annotations.csv"), list("007", 500));
  await refusal(options).toThrow("a point within them");
});
