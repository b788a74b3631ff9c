import { describe, expect, it } from "vitest";
import { golden, missing } from "../../../../test/support/shared.js";
import { bytesOf, collect, goldenArrays, largestError, open, range, swapAxes, workspace } from "./support.js";

workspace();
// The crop and the frame skip of the golden config.
const crop = { x: 4, y: 2, width: 48, height: 32 };
const [skip, stride] = [1, 2];

describe.skipIf(missing(golden("caddy")))("CADDY's frame folders", () => {
  const expected = () => goldenArrays(golden("caddy", "case.safetensors"));

  it("are resized as Pillow does it", async () => {
    const resized = (await expected())("dataset.resized");
    const [height, width] = resized.shape;
    const frames = await bytesOf(await open(golden("caddy", "dataset"), { size: { width, height } }), "train");
    expect(largestError(frames.subarray(0, resized.bytes.length), resized.bytes)).toBe(0);
  });

  it("give the original's samples and annotations", async () => {
    const array = await expected();
    const [, frames, channels, height, width] = array("clip").shape;
    const dataset = await open(golden("caddy", "dataset"), { crop, size: { width, height } });
    const [{ windows }] = await collect(dataset.windows("train", { frames, skip, hop: 1, batchSize: 1000 }));
    expect(windows).toHaveLength(array("dataset.length").ints()[0]);

    for (const [b, number] of array("dataset.indices").ints().entries()) {
      const { clip, start } = windows[number];
      const { video } = await dataset.read([windows[number]], { frames, skip });
      const ours = swapAxes(await video.floats(), 3, frames);
      const { actions = [], rewards = [], dones = [] } = await dataset.annotations(clip);
      for (const t of range(frames)) {
        const [frame, entry, area] = [start + t * stride, b * frames + t, height * width];
        // The first three channels of an observation are its newest frame.
        const newest = array("clip")
          .floats()
          .slice(entry * channels * area, (entry * channels + 3) * area);
        expect(largestError(ours.slice(t * 3 * area, (t + 1) * 3 * area), newest)).toBeLessThan(1e-6);
        expect(actions[frame]).toBe(array("dataset.actions").ints()[entry]);
        expect(dones[frame]).toBe(array("dataset.dones").bytes[entry] === 1);
        expect(rewards[frame] + (rewards[frame - 1] ?? 0)).toBeCloseTo(array("dataset.rewards").floats()[entry], 5);
      }
    }
  });
});
