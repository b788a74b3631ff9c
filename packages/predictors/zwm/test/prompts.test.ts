import { cropFrame, resizeFrame } from "@reverie/media";
import { afterAll, describe, expect, test, vi } from "vitest";
import {
  compare,
  depth,
  factual,
  flow,
  hypothetical,
  peakOf,
  perturb,
  picture,
  predict,
  segment,
  track,
  Zwm,
} from "../src/index.js";
import { evaluateZwm } from "../src/node/index.js";
import { blurField } from "../src/prompts/compare.js";
import { heldCorners } from "../src/prompts/perturb.js";
import { physicsPatches } from "../src/prompts/physics.js";
import { otsuMask, regionAt } from "../src/prompts/regions.js";
import { BUNDLED, maskOf, shiftedView } from "./support.js";

const model = await Zwm.load(BUNDLED);
afterAll(() => model.dispose());

const [still, moved] = [shiftedView(), shiftedView({ x: 3, y: -2 })];
const near = (x: number, y: number, slack: number) => ({
  x: expect.toSatisfy((found: number) => Math.abs(found - x) <= slack, `x near ${x}`),
  y: expect.toSatisfy((found: number) => Math.abs(found - y) <= slack, `y near ${y}`),
});
const FULL = { resolution: 256, patchSize: 8 };

describe("the bundled model, on fresh clips", () => {
  const scores = (options: object) => evaluateZwm(model, { data: "synth:layers", ...options });

  test("has at most half the error of copying", async () => {
    expect((await scores({ limit: 32 })).ratio).toBeLessThan(0.5);
  });
  test("has at most half the flow error of no motion, on objects and on the backdrop", async () => {
    const { endPointError } = await scores({ task: "flow", limit: 10 });
    expect(endPointError.map(({ group, ratio }) => [group, ratio < 0.5])).toEqual([
      ["backdrop", true],
      ["objects", true],
      ["all", true],
    ]);
  });
  test("segments with an IoU of 0.6", async () => {
    expect((await scores({ task: "segments", limit: 8, rounds: 1 })).segments.at(-1).IoU).toBeGreaterThan(0.6);
  });
  test("tells the nearer point four times in five", async () => {
    expect((await scores({ task: "depth", limit: 6 })).nearerPoint.at(-1).accuracy).toBeGreaterThan(80);
  });
  test("expects the rest of an object to follow a part", async () => {
    const [{ mse, copyMse }] = (await scores({ task: "physics", limit: 3 })).percentRight;
    expect(mse).toBeGreaterThan(copyMse + 50);
  });
});

describe("flow", () => {
  const point = { x: 12, y: 50 };

  test("can be composed from perturb, predict and compare", async () => {
    const { prediction } = await factual(model, still, moved);
    const [spotted] = await predict(model, [{ ...prediction.prompt, first: perturb(still, point, { sigma: 1 }) }]);
    expect(peakOf(compare(spotted, prediction).heat)).toEqual(near(15, 48, 1));
  });

  test.each([{}, { recipe: "published" }, { recipe: "derivative" }, { blur: true, zooms: 1, sigma: 3 }] as const)(
    "finds a known shift with %o",
    async (options) => {
      expect(await flow(model, still, moved, [point], options)).toMatchObject([
        { ...near(15, 48, 1.2), occluded: false },
      ]);
    },
  );

  test.each([true, false])("answers in the pixels of a tall frame, with squish %s", async (squish) => {
    const tall = [still, moved].map((frame) =>
      resizeFrame(cropFrame(frame, { x: 0, y: 0, width: 48, height: 64 }), { width: 96, height: 128 }),
    );
    expect(await flow(model, tall[0], tall[1], [{ x: 24, y: 100 }], { squish })).toMatchObject([near(30, 96, 1.5)]);
  });

  test("calls a point that leaves the frame occluded", async () => {
    const [gone] = await flow(model, still, shiftedView({ x: 6, y: 0 }), [{ x: 63, y: 56 }]);
    expect(gone.occluded).toBe(true);
  });

  test("by default takes under a fifth of the published recipe's passes, for 50 points", async () => {
    const passesFor = async (count: number, options: object) => {
      const spy = vi.spyOn(model.passes, "predict");
      const points = Array.from({ length: count }, (_, i) => ({ x: 4 + 8 * (i % 8), y: 4 + 8 * (i >> 3) }));
      await flow(model, still, moved, points, options);
      const passes = spy.mock.calls.reduce((sum, [{ first }]) => sum + first.shape[0], 0);
      spy.mockRestore();
      return passes;
    };
    expect([await passesFor(1, { recipe: "published" }), await passesFor(2, { recipe: "published" })]).toEqual([
      50, 95,
    ]);
    expect(await passesFor(50, {})).toBeLessThan((50 * 45) / 5);
  });

  test("gives depth as the length of a shift", async () => {
    const [{ disparity }] = await depth(model, still, moved, [point]);
    expect(Math.abs(disparity - Math.hypot(3, 2))).toBeLessThan(0.5);
  });
});

test("track follows a point further than one prediction reaches", async () => {
  const frames = Array.from({ length: 15 }, (_, t) => shiftedView({ x: t, y: 0 }));
  const path = [];
  for await (const { points } of track(model, frames, [{ x: 12, y: 50 }])) path.push(points[0]);
  expect(path).toMatchObject(frames.map((_, t) => near(12 + t, 50, 1.5)));
});

describe("a red square on the backdrop", () => {
  const square = maskOf(64, 64, (x, y) => x >= 10 && x < 24 && y >= 42 && y < 56);
  const red = (value: number, at: number) => (at % 3 ? value / 2 : value / 2 + 140);
  const frame = {
    ...still,
    data: still.data.map((value, at) => (square.data[Math.floor(at / 3)] ? red(value, at) : value)),
  };

  test("moves as a whole when its middle is moved", async () => {
    const { data } = picture(await hypothetical(model, frame, [{ from: { x: 16, y: 48 }, to: { x: 24, y: 48 } }]));
    const isRed = (x: number, y: number) => data[3 * (64 * y + x)] > data[3 * (64 * y + x) + 1] + 90;
    expect([isRed(30, 54), isRed(30, 43), isRed(12, 48)]).toEqual([true, true, false]);
  });

  test.each([{}, { zooms: 1 }])("is segmented at the size of the input, with %o", async (options) => {
    const size = { width: 128, height: 128 };
    const { data } = await segment(model, resizeFrame(frame, size), { x: 33, y: 97 }, { rounds: 1, ...options });
    const truth = maskOf(128, 128, (x, y) => square.data[64 * (y >> 1) + (x >> 1)] > 0).data;
    expect(
      data.filter((v, at) => v && truth[at]).length / data.filter((v, at) => v || truth[at]).length,
    ).toBeGreaterThan(0.6);
  });

  test("is whatever a given dense flow carries along with the pushes", async () => {
    let call = 0;
    const estimate = () => {
      const angle = (2 * Math.PI * call++) / 8;
      return {
        width: 64,
        height: 64,
        data: Float32Array.from(
          [Math.cos(angle), Math.sin(angle)].flatMap((d) => Array.from(square.data, (v) => v * d)),
        ),
      };
    };
    const notes = [];
    const options = { recipe: "published", rounds: 1, estimate, onNote: (note) => notes.push(note) };
    expect(await segment(model, frame, { x: 16, y: 48 }, options)).toEqual(square);
    expect(notes).toEqual([]);
    await segment(model, frame, { x: 34, y: 34 }, options);
    expect(notes).toEqual([expect.stringMatching(/does not hold the point/)]);
  });
});

test("bad input is refused before any pass", async () => {
  const spy = vi.spyOn(model.passes, "predict");
  const wide = resizeFrame(still, { width: 128, height: 64 });
  await expect(
    flow(model, still, moved, [
      { x: 1, y: 1 },
      { x: 64, y: 3 },
    ]),
  ).rejects.toThrow("the point 64,3 is off the 64x64 image");
  await expect(segment(model, still, { x: Number.NaN, y: 3 })).rejects.toThrow("is off the 64x64 image");
  await expect(flow(model, still, wide, [{ x: 1, y: 1 }])).rejects.toThrow("differ in size (64x64 and 128x64)");
  await expect(factual(model, still, wide)).rejects.toThrow("differ in size");
  await expect(factual(model, still, moved, { maskRatio: 0.999 })).rejects.toThrow("must leave from 1 to all");
  await expect(factual(model, still, moved, { visible: [4, 4] })).rejects.toThrow("each once");
  await expect(hypothetical(model, wide, [{ from: { x: 5, y: 5 }, to: { x: 60, y: 5 } }])).rejects.toThrow(
    "outside the middle square",
  );
  await expect(predict(model, [{ first: wide, second: wide, visible: [0] }])).rejects.toThrow(
    "pass it through middleSquare",
  );
  await expect(flow(model, still, moved, [{ x: 1, y: 1 }], { masks: 0 })).rejects.toThrow("masks");
  expect(spy).not.toHaveBeenCalled();
  spy.mockRestore();
});

test("the physics probe reveals the published boxes, and clips one at the border", () => {
  const box = (left: number, top: number, width = 4) =>
    [0, 1, 2, 3].flatMap((y) => [0, 1, 2, 3].slice(0, width).map((x) => 32 * (top + y) + left + x));
  const edges = [...[0, 4, 8].flatMap((x) => box(x, 0)), ...[8, 16, 28].flatMap((x) => box(x, 28))];
  expect(new Set(physicsPatches({ x: 100, y: 131 }, FULL, { seed: 2 }))).toEqual(new Set([...edges, ...box(10, 14)]));
  expect(new Set(physicsPatches({ x: 255, y: 131 }, FULL, { seed: 2 }))).toEqual(
    new Set([...edges, ...box(29, 14, 3)]),
  );
});

test("corners are held, except beside a moved patch", () => {
  const held = heldCorners([[2 * 32 + 2, 500]], FULL).map(([patch]) => patch);
  expect(held.toSorted((a, b) => a - b)).toEqual([0, 1, 30, 31, 32, 62, 63, 960, 961, 990, 991, 992, 993, 1022, 1023]);
});

test("the blur reaches 3 pixels back and 4 on, mirrored at the edge", () => {
  const { data } = blurField({
    width: 10,
    height: 10,
    data: new Float32Array(100).map((_, at) => (at % 10 === 1 ? 8 : 0)),
  });
  expect([...data.subarray(0, 10)]).toEqual([2, 2, 2, 1, 1, 0, 0, 0, 0, 0]);
});

test("Otsu's threshold divides at the widest gap between masses, and a region is what touches", () => {
  const field = { width: 4, height: 2, data: Float32Array.of(9, 1, 2, 10, 8, 0, 3, 2) };
  expect([...otsuMask(field).data]).toEqual([1, 0, 0, 1, 1, 0, 0, 0]);
  expect([...regionAt(otsuMask(field), { x: 1, y: 1 }).data]).toEqual([1, 0, 0, 0, 1, 0, 0, 0]);
  expect([...otsuMask({ ...field, data: new Float32Array(8) }).data]).toEqual(Array(8).fill(0));
});
