import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import {
  cropFrame,
  FootageOptions,
  fitFrame,
  planFootage,
  probeMedia,
  readVideo,
  resizeFrame,
  tensorToClips,
} from "../src/index.js";
import { clip, encode, frameNumber, H264, paint, pixel, readAll, worstPsnr } from "./support.js";

const folder = scratchFolder();
const at = (name: string) => join(folder, name);
const long = clip(400, 16, 16);

describe("start, end and fps", () => {
  const mp4 = encode(long, `${H264} -g 25`, at("long.mp4"), 30);

  test.each([
    ["seek.mp4", `${H264} -g 25 -x264-params open-gop=1`],
    ["seek.mkv", `-f lavfi -i sine=d=15:r=8000 ${H264} -g 25 -c:a aac`],
    ["seek.ts", `${H264} -g 100`],
    ["seek.h264", H264],
  ])("%s gives the frames from start up to end", async (name, args) => {
    const frames = await readAll(encode(long, args, at(name), 30), { start: 12.2, end: 12.3 });
    expect(frames.map(frameNumber)).toEqual([6, 7, 8]);
    expect(frames.map(({ time }) => time)).toEqual([366, 367, 368].map((index) => expect.closeTo(index / 30, 2)));
  });

  test("what lies before start is not decoded", async () => {
    const bytes = readFileSync(mp4);
    const middle = (bytes.indexOf("mdat") + bytes.indexOf("moov")) >> 1;
    writeFileSync(at("holed.mp4"), bytes.fill(255, middle, middle + 500));
    await expect(readAll(at("holed.mp4"))).rejects.toMatchObject({ fault: "truncated" });
    expect(await readAll(at("holed.mp4"), { start: 13 })).toHaveLength(10);
  });

  test.each([
    [{ fps: 10, end: 0.4 }, [0, 3, 6, 9]],
    [{ fps: 60, start: 2, end: 2.1 }, [0, 0, 1, 1, 2, 2]],
    [{ fps: 15, start: 13.05 }, [11, 13, 15, 17, 19]],
    [{ start: 13.25 }, [18, 19]],
  ])("%o gives the frames planned", async (options, numbers) => {
    expect((await readAll(mp4, options)).map(frameNumber)).toEqual(numbers);
    expect(planFootage(await probeMedia(mp4), options).frames).toBe(numbers.length);
  });

  test("readVideo takes frames from either end, even when the sound runs on", async () => {
    const path = encode(clip(40, 16, 16), `-f lavfi -i sine=d=8:r=8000 ${H264}`, at("outro.mp4"));
    const video = await readVideo(path, { frames: 3, from: "end", size: 8 });
    expect(video.shape).toEqual([1, 3, 3, 8, 8]);
    expect((await tensorToClips(video))[0].map(frameNumber)).toEqual([17, 18, 19]);
    expect((await tensorToClips(await readVideo(path, { frames: 2 })))[0].map(frameNumber)).toEqual([0, 1]);
    await expect(readVideo(path, { frames: 41 })).rejects.toThrow(/40 frames, but 41 are needed/);
  });

  test("readVideo refuses what memory cannot hold", async () => {
    await expect(readVideo(mp4, { size: 16384, fps: 1000 })).rejects.toThrow(/of memory.*lower size or frames/);
  });
});

describe("crop, size and fit", () => {
  const frame = paint(64, 48, (x, y) => [x * 4, y * 5, 128 + 100 * Math.sin(x / 3) * Math.cos(y / 4)]);
  const path = encode([frame], "-c:v ffv1 -pix_fmt yuv444p", at("one.mkv"));

  test.each([
    { size: 16 },
    { size: 32, fit: "pad" },
    { size: "16x24", fit: "stretch" },
    { crop: "5,3,21,17" },
    { crop: "8,4,40,40", size: 20 },
    { size: 24, filter: "bilinear-aliased" },
  ] as const)("a video and an image agree on %o", async (options) => {
    expect(worstPsnr(await readAll(path, options), [fitFrame(frame, options)])).toBeGreaterThan(42);
  });

  test("crop keeps the middle and says what it cut", async () => {
    const notes: string[] = [];
    await readAll(path, { size: 12, onNote: (note) => notes.push(note) });
    expect(notes).toEqual([expect.stringMatching(/one.mkv: fitting 64x48 to 12x12 cuts 16 columns .*25%/)]);
    const middle = cropFrame(frame, { x: 8, y: 0, width: 48, height: 48 });
    expect(fitFrame(frame, { size: 12 })).toEqual(resizeFrame(middle, { width: 12, height: 12 }));
  });

  test("pad adds black bars", () => {
    const padded = fitFrame(frame, { size: 64, fit: "pad" });
    expect(pixel(padded, 20, 7)).toEqual([0, 0, 0]);
    expect(cropFrame(padded, { x: 0, y: 8, width: 64, height: 48 })).toEqual(frame);
  });

  test.each([
    [{ crop: "40,0,30,10" }, /crop: 40,0,30,10 reaches outside the 64x48/],
    [{ crop: "1,2,3" }, /crop: expected x,y,width,height/],
    [{ size: "big" }, /size: expected N or WxH/],
    [{ size: 16385 }, /size.*1 to 16384/],
    [{ start: 5 }, /start: 5 s is past the end/],
    [{ start: 0.05, end: 0.01 }, /end: 0.01 s is not after/],
    [{ fps: 0 }, /^fps: /],
    [{ frames: 0 }, /^frames: /],
  ])("%o is refused", async (options, message) => {
    await expect(readAll(path, options)).rejects.toThrow(message);
  });

  test("options parse from text, and parse again from their own JSON", () => {
    const parsed = FootageOptions.parse({ start: "1.5", crop: "1, 2, 30, 40", size: "128X72" });
    expect(parsed).toEqual({
      start: 1.5,
      crop: { x: 1, y: 2, width: 30, height: 40 },
      size: { width: 128, height: 72 },
    });
    expect(FootageOptions.parse(JSON.parse(JSON.stringify(parsed)))).toEqual(parsed);
  });
});
