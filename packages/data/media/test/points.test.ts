import { expect, test } from "vitest";
import { drawArrow, layOut, toModelPoint } from "../src/index.js";

test("a point follows its pixel through cropping and scaling", () => {
  const layout = layOut({ width: 400, height: 200 }, { size: { width: 50, height: 50 } });
  expect(toModelPoint(layout, { x: 101.5, y: 5.5 })).toEqual({ x: 0, y: 1 });
  expect(toModelPoint(layout, { x: 297.5, y: 1.5 })).toEqual({ x: 49, y: 0 });
});

test("an arrow is drawn along its way on a copy, and may leave the frame", () => {
  const frame = { width: 16, height: 16, data: new Uint8Array(768).fill(100) };
  const { data } = drawArrow(frame, { x: 2, y: 8 }, { x: 40, y: 8 }, [255, 0, 0]);
  const at = (x: number, y: number) => [...data.subarray(3 * (16 * y + x), 3 * (16 * y + x) + 3)];
  expect([at(9, 8), at(9, 7), at(9, 3)].map(([red]) => red)).toEqual([255, 50, 100]);
  expect(frame.data.every((level) => level === 100)).toBe(true);
});
