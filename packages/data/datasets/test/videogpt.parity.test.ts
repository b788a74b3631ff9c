import { describe, expect, it } from "vitest";
import { golden, missing } from "../../../../test/support/shared.js";
import { collect, goldenArrays, largestError, open } from "./support.js";

describe.skipIf(missing(golden("videogpt")))("VideoGPT's HDF5", () => {
  const path = golden("videogpt", "dataset.hdf5");
  const expected = () => goldenArrays(golden("videogpt", "data.safetensors"));

  it.each(["train", "test"] as const)("has the %s clips and frames", async (split) => {
    const [dataset, array] = [await open(path), await expected()];
    const [starts, sums]: number[][] = [[], []];
    for (const clip of dataset.clips(split)) {
      starts.push(sums.length);
      for (const { data } of await collect(dataset.frames(clip)))
        sums.push(data.reduce((sum, value) => sum + value, 0));
    }
    expect(starts).toEqual([...array(`${split}_idx`).ints()]);
    expect(sums).toEqual([...array(`${split}_frame_sums`).ints()]);
  });

  it("is preprocessed as the original does it", async () => {
    const array = await expected();
    const [, frames, size] = array("clip.video").shape;
    const dataset = await open(path, { size, window: frames });
    const start = array("clip.start").ints()[0] - array("train_idx").ints()[1];
    const { video } = await dataset.read([{ clip: dataset.clips("train")[1], start }]);
    const halved = (await video.floats()).map((value) => value / 2);
    expect(largestError(halved, array("clip.video").floats())).toBeLessThan(5e-5);
  });
});
