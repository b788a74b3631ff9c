import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { missing, sharedData } from "../../../../test/support/shared.js";
import { checkMedia, cropFrame, type Frame, listFrames, resizeFrame } from "../src/index.js";
import { paint, pixel, psnr, readAll } from "./support.js";

const listing = sharedData("awkward", "expected.json");

function luma(frame: Frame) {
  return paint(frame.width, frame.height, (x, y) => {
    const [red, green, blue] = pixel(frame, x, y);
    return Array(3).fill(Math.round(0.299 * red + 0.587 * green + 0.114 * blue));
  });
}

describe.skipIf(missing(listing))("files as people save them", () => {
  let reference: Frame[];
  beforeAll(async () => {
    reference = await readAll(sharedData("awkward", JSON.parse(readFileSync(listing, "utf8")).reference));
  });

  for (const expected of existsSync(listing) ? JSON.parse(readFileSync(listing, "utf8")).cases : [{}]) {
    test(`${expected.path}: ${expected.fault}`, async () => {
      const path = sharedData("awkward", expected.path);
      if (expected.error) {
        const counts = expected.declaredFrames ? `${expected.decodableFrames} of the ${expected.declaredFrames}` : "";
        const error = await checkMedia(path).catch((thrown) => thrown);
        expect(error).toMatchObject({ path, fault: expected.error.cause, message: expect.stringContaining(path) });
        expect(error.message).toContain(counts);
        return;
      }
      const { width, height } = expected;
      const [checked, frames] = await Promise.all([checkMedia(path), readAll(path)]);
      expect(checked).toMatchObject({ width, height, frames: expected.frames });
      expect(frames).toHaveLength(expected.frames);
      if (expected.times) expect(checked.times).toEqual(expected.times.map((time: number) => expect.closeTo(time, 3)));
      if (expected.order) expect((await listFrames(path)).map((file) => basename(file))).toEqual(expected.order);
      if (expected.whenFourFramesAreNeeded) {
        await expect(checkMedia(path, { minFrames: 4 })).rejects.toThrow(/3 frames, but 4 are needed/);
      }
      if (expected.transparentColumns) {
        expect(pixel(frames[0], expected.transparentColumns - 1, 60)).toEqual([255, 255, 255]);
        const [red, green] = pixel(frames[0], expected.transparentColumns, 60);
        expect(red - green).toBeLessThan(30);
      }

      const x = expected.compareFromColumn ?? 0;
      const box = { x, y: 0, width: 128 - x, height: 72 };
      for (const [index, frame] of frames.entries()) {
        const grey = expected.grey || expected.greyFiles?.includes(expected.order[index]);
        const wanted = cropFrame(grey ? luma(reference[index]) : reference[index], box);
        const found = cropFrame(resizeFrame(frame, reference[index], "bicubic"), box);
        // Tone mapping has no single right answer, so the HDR case states no bound.
        expect(psnr(found, wanted)).toBeGreaterThan(expected.minPsnr ?? 25);
      }
    });
  }
});
