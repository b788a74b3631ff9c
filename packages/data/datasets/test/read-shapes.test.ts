import { CAPTION_PARTS, parseCaption, readShapes, renderClip } from "@reverie/datasets";
import type { Frame } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import { expect, test } from "vitest";
import { picture } from "./support.js";

function draw(prompt: string, frames = 16, size = 64, seed = 0): Frame[] {
  const { pixels } = renderClip("shapes", randomKey(seed).fold(prompt), { frames, size, prompt });
  const bytes = 3 * size * size;
  return Array.from({ length: frames }, (_, i) => ({
    width: size,
    height: size,
    data: pixels.slice(i * bytes, (i + 1) * bytes),
  }));
}

const NOTHING = { color: undefined, shape: undefined, motion: undefined };
const mixed = (a: Frame, b: Frame, mix: (x: number, y: number) => number) => ({
  ...a,
  data: a.data.map((x, i) => mix(x, b.data[i])),
});

test.each([
  [16, 64],
  [10, 64],
  [16, 32],
])("reads every caption from true clips of %i frames at %i px", (frames, size) => {
  const { colors, shapes, motions } = CAPTION_PARTS;
  for (const prompt of colors.flatMap((c) => shapes.flatMap((s) => motions.map((m) => `${c} ${s} ${m}`)))) {
    expect(readShapes(draw(prompt, frames, size)), prompt).toEqual(parseCaption(prompt));
  }
});

test("finds nothing in white frames or in noise", () => {
  const random = randomKey(1).random();
  expect(readShapes(new Array(8).fill(picture(64, 64, () => 255)))).toEqual(NOTHING);
  expect(readShapes(Array.from({ length: 8 }, () => picture(64, 64, () => random.integer(256))))).toEqual(NOTHING);
});

test("follows the pixels when a clip is played backwards", () => {
  const backwards = (motion: string) => readShapes(draw(`red square ${motion}`).reverse()).motion;
  expect(["moving left", "shrinking", "rotating clockwise"].map(backwards)).toEqual([
    "moving right",
    "expanding",
    "rotating counter-clockwise",
  ]);
});

test("finds no motion in a still clip, a shuffled one, or one with a blank frame", () => {
  const clip = draw("blue circle moving down");
  const shuffled = Array.from(randomKey(2).random().permutation(16), (i) => clip[i]);
  for (const frames of [
    new Array(16).fill(clip[0]),
    clip.with(
      7,
      picture(64, 64, () => 255),
    ),
  ]) {
    expect(readShapes(frames)).toEqual({ color: "blue", shape: "circle", motion: undefined });
  }
  expect(readShapes(shuffled).motion).not.toBe("moving down");
});

test("refuses a blend of colours, two shapes at once, and a shape that changes", () => {
  const [red, other] = [draw("red circle expanding"), draw("red triangle moving up", 16, 64, 3)];
  const purple = red.map((frame) => ({
    ...frame,
    data: frame.data.map((x, i) => (i % 3 === 2 ? frame.data[i - 2] : x)),
  }));
  expect(readShapes(purple)).toEqual({ color: undefined, shape: "circle", motion: "expanding" });
  expect(readShapes(red.map((frame, i) => mixed(frame, other[i], Math.min))).shape).toBeUndefined();
  expect(readShapes([...red.slice(0, 8), ...other.slice(8)]).shape).toBeUndefined();
});
