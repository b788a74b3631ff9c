import { packDataset, SPLITS } from "@reverie/datasets";
import { readImage } from "@reverie/media";
import { describe, expect, it } from "vitest";
import { golden, missing } from "../../../../test/support/shared.js";
import { jitterColour } from "../src/batches/colour.js";
import { bytesOf, goldenArrays, largestError, open, swapAxes, toByte, workspace } from "./support.js";

const at = workspace();
const data = (...parts: string[]) => golden("river", "data", ...parts);

describe.skipIf(missing(data()))("RIVER's shards", () => {
  it("hold the stated frames", async () => {
    const array = await goldenArrays(data("case.safetensors"));
    expect(largestError(await bytesOf(await open(data("h5")), "train"), array("train.0.frames").bytes)).toBe(0);
  });

  it("are read across raw and overhanging chunks", async () => {
    const { data: pixels } = await readImage(data("frames_128", "train", "00000", "00000.png"));
    expect(largestError(await bytesOf(await open(data("h5_128")), "train"), pixels)).toBe(0);
  });

  it("give the original's sample", async () => {
    const expected = (await goldenArrays(data("case.safetensors")))("sample.frames");
    const [frames, , size] = expected.shape;
    const dataset = await open(data("h5"), { shortSide: 23, size });
    const { video } = await dataset.read([{ clip: dataset.clips("train")[1], start: 1 }], { frames, skip: 1 });
    expect(largestError(swapAxes(await video.floats(), 3, frames), expected.floats())).toBeLessThan(1e-4);
  });

  it("give the original's colours for its draws", async () => {
    const array = await goldenArrays(data("case.safetensors"));
    const [frames, , height, width] = array("sample.frames").shape;
    const length = 3 * height * width;
    const frameOf = (name: string, t: number) =>
      Uint8Array.from(
        swapAxes(
          array(name)
            .floats()
            .slice(t * length, (t + 1) * length),
          3,
          height * width,
        ),
        toByte,
      );
    for (let t = 0; t < frames; t++) {
      const jittered = jitterColour(frameOf("sample.frames", t), [...array("sample.aug_uniforms").floats()]);
      expect(largestError(jittered, frameOf("sample.frames_aug", t))).toBe(0);
    }
  });

  it("are what packing its frame folders gives", async () => {
    const theirs = await open(data("h5"));
    await packDataset(data("frames"), at("shards"), { size: theirs.width });
    const ours = await open(at("shards"));
    expect(ours.layout).toBe("RIVER shards");
    for (const split of SPLITS) {
      expect(ours.clips(split)).toHaveLength(theirs.clips(split).length);
      for (const clip of ours.clips(split).keys()) {
        expect(largestError(await bytesOf(ours, split, clip), await bytesOf(theirs, split, clip))).toBe(0);
      }
    }
  });
});
