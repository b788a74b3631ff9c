import { readImage } from "@reverie/media";
import { expect, test } from "vitest";
import { missing, sharedData } from "../../../../test/support/shared.js";
import { estimateFlow, flowPicture, openFlowEstimator, readFlow, resizeFlow } from "../src/index.js";
import { field, medianError, paint, texture } from "./support.js";

test.each([
  [0.4, -0.3],
  [-5.5, 2.25],
  [11, 7],
])("finds a shift of (%d, %d)", (dx, dy) => {
  const flow = estimateFlow(
    paint(131, 97, texture),
    paint(131, 97, (x, y) => texture(x - dx, y - dy)),
  );
  const truth = field(131, 97, () => [dx, dy]);
  expect(medianError(flow, truth)).toBeLessThan(0.1);
});

test("follows a zoom through a change in brightness", () => {
  const to = paint(96, 96, (x, y) => 0.9 * texture(48 + (x - 48) / 1.05, 48 + (y - 48) / 1.05) + 20);
  const truth = field(96, 96, (x, y) => [0.05 * (x - 48), 0.05 * (y - 48)]);
  expect(medianError(estimateFlow(paint(96, 96, texture), to), truth)).toBeLessThan(0.2);
});

test("separates a small plain ball from a still floor", () => {
  const cover = (x: number, y: number) => Math.max(0, Math.min(1, 6 - Math.hypot(x - 30, y - 25)));
  const scene = (dx: number, dy: number) =>
    paint(64, 64, (x, y) => 230 * cover(x - dx, y - dy) + (1 - cover(x - dx, y - dy)) * 0.4 * texture(x, y));
  const flow = estimateFlow(scene(0, 0), scene(2.5, -1.5));
  const truth = field(64, 64, (x, y) => (cover(x, y) === 1 ? [2.5, -1.5] : [0, 0]));
  expect(medianError(flow, truth, (pixel) => truth.data[pixel] !== 0)).toBeLessThan(0.5);
  expect(medianError(flow, truth, (pixel) => truth.data[pixel] === 0)).toBeLessThan(0.01);
});

test("flat and tiny frames are at rest, and unequal ones are refused", async () => {
  const estimator = await openFlowEstimator();
  const flat = paint(3, 20, () => 90);
  expect(await estimator.estimate(flat, flat)).toEqual(field(3, 20, () => [0, 0]));
  await expect(estimator.estimate(flat, paint(8, 8, texture))).rejects.toThrow(/not 3x20 and 8x8/);
  await estimator.dispose();
});

test.skipIf(missing(sharedData("flow")))("both layers of a pair of photographs are within half a pixel", async () => {
  const [from, to, valid] = await Promise.all(
    ["frame0.png", "frame1.png", "valid.png"].map((name) => readImage(sharedData("flow", name))),
  );
  const truth = await readFlow(sharedData("flow", "flow.flo"));
  const flow = estimateFlow(from, to);
  expect(medianError(flow, truth, (pixel) => valid.data[3 * pixel] > 0)).toBeLessThan(0.5);
  expect(medianError(flow, truth, (pixel) => valid.data[3 * pixel] > 0 && truth.data[pixel] === -7)).toBeLessThan(0.5);
});

test("resizing scales each axis of the vectors", () => {
  const flow = field(8, 4, () => [2, -1]);
  expect(resizeFlow(flow, { width: 4, height: 12 })).toEqual(field(4, 12, () => [1, -3]));
});

test("the picture has Middlebury's colours", () => {
  const shifts = [
    [2, 0],
    [0, 2],
    [-2, 0],
    [0, -2],
    [1, 0],
    [0, 0],
    [1e10, 0],
    [Number.NaN, 0],
  ];
  const flow = field(8, 1, (x) => shifts[x]);
  const colours = [
    [255, 0, 0],
    [255, 230, 0],
    [0, 209, 255],
    [88, 0, 255],
    [255, 128, 128],
    [255, 255, 255],
    [0, 0, 0],
    [0, 0, 0],
  ];
  expect([...flowPicture(flow).data]).toEqual(colours.flat());
  expect([...flowPicture(flow, { maxSpeed: 1 }).data.subarray(0, 3)]).toEqual([191, 0, 0]);
});
