import { join } from "node:path";
import { type Frame, readFrames, writeVideo } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { prepareFootage } from "../dist/node/index.js";
import { aligner } from "../dist/tracking/align.js";
import { findBackground } from "../dist/tracking/background.js";
import { locate } from "../dist/tracking/locate.js";
import { range, shoot, workspace } from "./support.js";

const folder = workspace();
const random = randomKey(0).random();
const circling = (t: number, speed = 0.15) => [32 + 14 * Math.cos(speed * t), 24 + 10 * Math.sin(speed * t)];

async function prepare(name: string, frames: Frame[], fps = 10) {
  const [path, notes]: [string, string[]] = [join(folder, `${name}.mp4`), []];
  await writeVideo(path, frames, { fps });
  return { path, notes, prepared: await prepareFootage(path, { onNote: (note) => notes.push(note) }) };
}

describe("tracking", () => {
  test("the background is found under a figure that stands there most of the time", () => {
    const frames = range(64).map((t) => shoot({ figure: t % 4 === 0 ? [10, 10] : [30 + (t % 3), 20 + ((t % 5) % 3)] }));
    const [{ data }, empty] = [findBackground(frames), shoot().data];
    expect(Math.max(...data.map((level, i) => Math.abs(level - empty[i])))).toBeLessThan(3);
  });

  test("a change of exposure is no figure, and does not hide one", () => {
    const background = findBackground([shoot()]);
    expect(locate(shoot({ brighter: 40 }), background)).toBeUndefined();
    expect(locate(shoot({ figure: [20, 30], brighter: 40 }), background)).toMatchObject({ x: 20, y: 30, mass: 49 });
  });

  test("the camera's shift is found to a tenth of a pixel, whatever the figure does", () => {
    const [x, y] = aligner(shoot())(shoot({ camera: [3.3, -2.6], figure: [20, 20], brighter: 10 }));
    expect(Math.hypot(64 * x + 3.3, 64 * y - 2.6)).toBeLessThan(0.1);
  });
});

describe("preparing footage", () => {
  test("a fixed camera's footage is used as it is, cropped to what moves and slowed until that shows", async () => {
    const figure = (t: number) => [14 + 5 * Math.cos(t / 12), 14 + 5 * Math.sin(t / 12)];
    const { path, prepared, notes } = await prepare(
      "corner",
      range(450).map((t) => shoot({ figure: figure(t / 4) })),
      30,
    );
    const { x, y, width, height } = prepared.crop ?? expect.fail("no crop");
    expect([prepared.data, notes[0]]).toEqual([path, "the camera is fixed"]);
    expect([x <= 6, y <= 6, x + width > 22, y + height > 22, width < 40]).toEqual([true, true, true, true, true]);
    expect(prepared.fps).toBeLessThan(30);
    expect(notes[2]).toContain(`the crop ${x},${y},${width},${height}`);
  });

  test("shake is cancelled", async () => {
    const shaky = range(120).map((t) =>
      shoot({ figure: circling(t), camera: [random.uniform(-3, 3), random.uniform(-3, 3)] }),
    );
    const { prepared, notes } = await prepare("shaky", shaky);
    expect(notes[0]).toMatch(/shakes by up to [34]\.\d pixels/);
    const frames: Frame[] = [];
    for await (const frame of readFrames(prepared.data)) frames.push(frame);
    const background = findBackground(frames);
    const offsets = frames.map((frame, t) => (locate(frame, background)?.x ?? Number.NaN) - circling(t)[0]);
    expect(offsets).toHaveLength(shaky.length);
    expect(Math.max(...offsets) - Math.min(...offsets)).toBeLessThan(1.5);
  });

  test.each([
    ["too short", range(40).map((t) => shoot({ figure: circling(t) }))],
    ["nothing moves", range(120).map(() => shoot())],
    ["the camera roams", range(120).map((t) => shoot({ camera: [t, t / 3] }))],
    ["it cuts every", range(120).map((t) => shoot({ camera: [37 * Math.floor(t / 10), 11 * Math.floor(t / 10)] }))],
  ])("is refused when %s", async (cause, frames) => {
    await expect(prepare(cause.replaceAll(" ", "-"), frames)).rejects.toThrow(cause);
  });
});
