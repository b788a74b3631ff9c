import { createHash } from "node:crypto";
import { rm, stat } from "node:fs/promises";
import { openDataset } from "@reverie/datasets";
import { type Frame, probeMedia, readFrames } from "@reverie/media";
import { inRepository, rounded, run } from "../timing.js";
import type { Bench } from "./bench.js";

/** Enough that the held-out tenth lies wholly past the first 4 GiB. */
const LARGE_BYTES = 1.15 * 2 ** 32;

async function hashes(frames: AsyncIterable<Frame>): Promise<string[]> {
  const all: string[] = [];
  for await (const { data } of frames) all.push(createHash("sha1").update(data).digest("hex"));
  return all;
}

async function hashesByH5py(python: string, path: string): Promise<string[]> {
  const { stdout } = await run(python, [inRepository("bench/src/data/h5py_hashes.py"), path], { maxBuffer: 1e9 });
  return stdout.trim().split(/\s+/);
}

function agreement(found: readonly string[], expected: readonly string[]): string {
  return `${expected.filter((hash, i) => hash === found[i]).length} of ${Math.max(found.length, expected.length)}`;
}

/** How many frames h5py finds equal to those that the video decodes to. */
export async function layouts(bench: Bench, python: string): Promise<object[]> {
  const expected = await hashes(readFrames(bench.video, { size: 64, end: 10 }));
  await bench.pack(bench.video, "source.h5", "--size", "64", "--end", "10");
  const rows: object[] = [];
  for (const [layout, name] of Object.entries({ videogpt: "copy.h5", river: "river", yoda: "yoda" })) {
    await bench.pack(bench.path("source.h5"), name, "--layout", layout);
    rows.push({ layout, equalByH5py: agreement(await hashesByH5py(python, bench.path(name)), expected) });
  }
  return rows;
}

/** Packs the video at its full size, over and over, then reads it back and trains on it. */
export async function large(bench: Bench, python: string): Promise<object> {
  const { width, height, frames } = await probeMedia(bench.video);
  const times = Math.ceil(LARGE_BYTES / (frames * width * height * 3));
  const path = bench.path("large.h5");
  const { peakMb } = await bench.pack(await bench.repeated(times), "large.h5");
  const expected = Array(times)
    .fill(await hashes(readFrames(bench.video)))
    .flat();
  const dataset = await openDataset(path);
  const heldOut: string[] = [];
  for (const clip of dataset.clips("test")) heldOut.push(...(await hashes(dataset.frames(clip))));
  await dataset.dispose();
  const row = {
    gigabytes: rounded((await stat(path)).size / 1e9),
    packPeakMb: peakMb,
    equalByH5py: agreement(await hashesByH5py(python, path), expected),
    heldOutEqualByReverie: agreement(heldOut, expected.slice(-heldOut.length)),
    trainPeakMb: (await bench.train(path, "--steps", "20")).peakMb,
  };
  await rm(path);
  return row;
}
