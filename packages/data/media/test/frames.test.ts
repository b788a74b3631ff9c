import { tensor } from "@reverie/tensor";
import { expect, test } from "vitest";
import { clipGrid, clipsToTensor, frameGrid, resizeFrame, resizeToFloats, tensorToClips } from "../src/index.js";
import { clip, paint, pixel } from "./support.js";

const pattern = paint(7, 5, (x, y) => [(x * x * 37 + y * 101 + x * y * 13) % 256, 0, 255]);
const reds = (values: Iterable<number>) => [...values].filter((_, index) => index % 3 === 0);

test.each([
  ["bilinear", 3, 2, [86, 130, 145, 118, 132, 107]],
  ["bilinear", 9, 2, [89, 84, 84, 102, 147, 150, 143, 141, 150, 117, 129, 114, 106, 171, 123, 121, 113, 77]],
  ["bicubic", 3, 2, [80, 129, 150, 122, 132, 106]],
  ["bicubic", 9, 2, [88, 77, 77, 101, 144, 151, 145, 144, 154, 121, 137, 113, 100, 172, 120, 122, 114, 72]],
] as const)("%s to %ix%i gives Pillow's bytes", (filter, width, height, expected) => {
  expect(reds(resizeFrame(pattern, { width, height }, filter).data)).toEqual(expected);
});

test("bilinear-aliased gives PyTorch's floats", () => {
  const expected = [106.917, 182.0, 121.75, 125.083, 212.0, 99.583];
  const found = reds(resizeToFloats(pattern, { width: 3, height: 2 }, "bilinear-aliased"));
  expect(found).toEqual(expected.map((value) => expect.closeTo(value, 2)));
});

test("area averages what each pixel covers", () => {
  const row = paint(3, 1, (x) => [[0, 90, 210][x], 7, 255]);
  expect([...resizeFrame(row, { width: 2, height: 1 }).data]).toEqual([30, 7, 255, 170, 7, 255]);
});

test("clips become [B, 3, T, H, W] in [-1, 1], and come back unchanged", async () => {
  const dots = [paint(1, 1, () => [255, 0, 0]), paint(1, 1, () => [255, 255, 0])];
  expect([...(await clipsToTensor([dots]).floats())]).toEqual([1, 1, -1, 1, -1, -1]);
  const clips = [clip(3, 5, 4), clip(3, 5, 4).reverse()];
  expect(clipsToTensor(clips).shape).toEqual([2, 3, 3, 4, 5]);
  expect(await tensorToClips(clipsToTensor(clips))).toEqual(clips);
  expect(() => clipsToTensor([clip(2), clip(3)])).toThrow(/must be alike/);
});

test("one channel is grey, and values out of range are clamped", async () => {
  const [[frame]] = await tensorToClips(tensor(Float32Array.of(-3, 3), [1, 1, 1, 1, 2]));
  expect([...frame.data]).toEqual([0, 0, 0, 255, 255, 255]);
  await expect(tensorToClips(tensor(new Float32Array(3), [3, 1, 1]))).rejects.toThrow("not [3, 1, 1]");
});

test("a grid fills rows, and short clips hold their last frame", () => {
  const flat = (level: number) => paint(2, 2, () => [level, level, level]);
  const grid = frameGrid([flat(1), flat(2), flat(3)], { gap: 1 });
  expect(reds(grid.data).slice(5, 20)).toEqual([1, 1, 255, 2, 2, 255, 255, 255, 255, 255, 3, 3, 255, 255, 255]);
  const [, last] = clipGrid([[flat(1), flat(2)], [flat(9)]]);
  expect([pixel(last, 0, 0)[0], pixel(last, 4, 0)[0]]).toEqual([2, 9]);
});
