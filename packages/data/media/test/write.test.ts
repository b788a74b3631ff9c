import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { clipGrid, clipsToTensor, encodeGif, probeMedia, writeVideo } from "../src/index.js";
import { childProcesses, clip, readAll, worstPsnr } from "./support.js";

const folder = scratchFolder();
const at = (...names: string[]) => join(folder, ...names);

afterEach(() => {
  expect(childProcesses()).toEqual([]);
  expect(readdirSync(folder).filter((name) => name.startsWith("."))).toEqual([]);
});

test.each([
  ["even.mp4", 64, 48, 38],
  ["-odd %d 'é'.MP4", 63, 47, 38],
  ["odd.webm", 63, 47, 38],
  ["odd.gif", 63, 47, 33],
])("%s keeps size, rate and colours", async (name, width, height, bound) => {
  const frames = clip(5, width, height);
  const info = { kind: "video", width, height, fps: 5, frames: 5, duration: 1 };
  expect(await writeVideo(at(name), frames, { fps: 5 })).toEqual(info);
  expect(await probeMedia(at(name))).toEqual(info);
  expect(worstPsnr(await readAll(at(name)), frames)).toBeGreaterThan(bound);
});

test("a folder holds exact frames, and replaces only an earlier folder of frames", async () => {
  await writeVideo(at("run-0.5"), clip(3));
  await writeVideo(at("run-0.5"), clip(2));
  expect(readdirSync(at("run-0.5"))).toEqual(["00000.png", "00001.png"]);
  expect(await readAll(at("run-0.5"))).toMatchObject(clip(2));
  writeFileSync(at("run-0.5", "config.json"), "{}");
  await expect(writeVideo(at("run-0.5"), clip(1))).rejects.toThrow(/other files, such as config.json/);
  expect(readdirSync(at("run-0.5"))).toHaveLength(3);
});

test("a stream of batches is written as a grid", async () => {
  const clips = [clip(2, 8, 8), clip(2, 8, 8).reverse()];
  async function* batches() {
    yield clipsToTensor(clips);
    yield clipsToTensor(clips);
  }
  await writeVideo(at("grid"), batches());
  expect(await readAll(at("grid"))).toMatchObject([...clipGrid(clips), ...clipGrid(clips)]);
});

test.each(["one.png", "one.jpg"])("%s takes one frame", async (name) => {
  await writeVideo(at(name), clip(1)[0]);
  await expect(writeVideo(at(name), clip(2))).rejects.toThrow(/an image holds one frame/);
  expect(worstPsnr(await readAll(at(name)), clip(1))).toBeGreaterThan(40);
});

test("a GIF is made in memory", async () => {
  writeFileSync(at("memory.gif"), await encodeGif(clipsToTensor([clip(3)])));
  expect(worstPsnr(await readAll(at("memory.gif")), clip(3))).toBeGreaterThan(33);
});

test("a failed or aborted write leaves the earlier file, and closes its source", async () => {
  writeFileSync(at("kept.mp4"), "earlier");
  let closed = 0;
  function* frames(midway: () => void) {
    try {
      yield* clip(2);
      midway();
      yield* clip(2);
    } finally {
      closed++;
    }
  }
  const failing = frames(() => {
    throw new Error("the model failed");
  });
  await expect(writeVideo(at("kept.mp4"), failing)).rejects.toThrow("the model failed");
  const controller = new AbortController();
  const aborted = frames(() => controller.abort());
  await expect(writeVideo(at("kept.mp4"), aborted, { signal: controller.signal })).rejects.toMatchObject({
    name: "AbortError",
  });
  expect([closed, readFileSync(at("kept.mp4"), "utf8")]).toEqual([2, "earlier"]);
});

test("what cannot be written is refused", async () => {
  await expect(writeVideo(at("a.avi"), clip(1))).rejects.toThrow(/cannot write .avi; use .mp4/);
  await expect(writeVideo(at("a.mp4"), [])).rejects.toThrow(/no frames/);
  await expect(writeVideo(at("a.mp4"), [...clip(1), ...clip(1, 8, 8)])).rejects.toThrow(/frame 1 is not 64x48/);
  mkdirSync(at("folder.mp4"));
  await expect(writeVideo(at("folder.mp4"), clip(1))).rejects.toThrow(/it is a folder/);
});
