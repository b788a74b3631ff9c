import { type Dataset, packDataset } from "@reverie/datasets";
import { describe, expect, it } from "vitest";
import { golden, missing } from "../../../../test/support/shared.js";
import { bytesOf, goldenArrays, largestError, open, range, swapAxes, workspace } from "./support.js";

const at = workspace();
const data = (...parts: string[]) => golden("yoda", "data", ...parts);

async function expectSample(dataset: Dataset) {
  const array = await goldenArrays(data("case.safetensors"));
  const [frames] = array("sample.frames").shape;
  const clip = dataset.clips("train")[1];
  const { video } = await dataset.read([{ clip, start: 1 }], { frames, skip: 1 });
  expect(largestError(await bytesOf(dataset, "train"), array("train.0.frames").bytes)).toBe(0);
  expect(largestError(swapAxes(await video.floats(), 3, frames), array("sample.frames").floats())).toBeLessThan(1e-6);
  // The original returns each sampled frame's flow to its very next frame, whatever was skipped.
  const pairs = range(frames).map((t) => ({ clip, start: 1 + 2 * t }));
  const { flows } = await dataset.read(pairs, { frames: 2, flows: true });
  expect(await flows?.floats()).toEqual(array("sample.flows").floats());
}

describe.skipIf(missing(data()))("YODA's data", () => {
  it("gives the original's sample from its shards", async () => expectSample(await open(data("h5"))));

  it("gives it from its frame folders, and from our packing of them", async () => {
    const size = (await open(data("h5"))).width;
    await expectSample(await open(data("frames"), { size, fit: "stretch", filter: "bicubic" }));
    await packDataset(data("frames"), at("shards"), { layout: "yoda", size });
    await expectSample(await open(at("shards")));
  });

  it("is read without flows too", async () => {
    const plain = await open(data("h5_no_flows"));
    expect(plain.hasFlows).toBe(false);
    expect(await bytesOf(plain, "test")).toEqual(await bytesOf(await open(data("h5")), "test"));
  });
});
