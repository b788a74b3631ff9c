import { mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { writeSafetensors } from "@reverie/checkpoint";
import { writeVideo } from "@reverie/media";
import { describe, expect, test } from "vitest";
import { cliJson, runCli } from "../../../../test/support/cli.js";
import { scratchFolder } from "../../../../test/support/shared.js";
import { compareClips, compareVideos } from "../src/node/index.js";
import { resNetWeights } from "./support.js";

const folder = scratchFolder();
const greys = (shades, side = 16) =>
  shades.map((shade) => ({ width: side, height: side, data: new Uint8Array(3 * side * side).fill(shade) }));
/** The PSNR of an error of so many grey levels. */
const off = (levels) => expect.closeTo(20 * Math.log10(255 / levels), 3);
const shadeOf = (frames) => ({
  name: "frechet-shade",
  frames,
  features: async (sample) => Float32Array.of(sample.at(-1).data[0]),
});

async function written(name, clips, options) {
  await mkdir(join(folder, name));
  for (const [file, frames] of Object.entries(clips)) await writeVideo(join(folder, name, file), frames, options);
  return join(folder, name);
}

describe("clips", () => {
  test("are scored by horizon after the context, beside the last frame repeated", async () => {
    const result = await compareClips([greys([0, 10, 30, 60, 90])], [greys([99, 99, 31, 62, 0])], {
      context: 2,
      frames: 2,
    });
    expect(result.pairs).toBe(2);
    expect(result.horizons.psnr).toEqual([off(1), off(2)]);
    expect(result.scores.psnr).toEqual(off(Math.SQRT2));
    expect(result.baseline.horizons.psnr).toEqual([off(20), off(50)]);
  });

  test("of unequal length are scored as far as both go, with a note", async () => {
    const notes = [];
    const result = await compareClips([greys([1, 2, 3])], [greys([2])], { onNote: (note) => notes.push(note) });
    expect(result).toMatchObject({ pairs: 1, baseline: undefined });
    expect(notes).toEqual([expect.stringContaining("1 of 1 pairs differ in length")]);
  });

  test("in sets of unequal size get a Fréchet distance by horizon, and nothing else", async () => {
    const real = [greys([9, 0, 0]), greys([9, 2, 2]), greys([9, 4, 4])];
    const generated = [greys([0, 5, 2]), greys([0, 5, 2])];
    const { horizons, samples } = await compareClips(real, generated, { features: shadeOf(1), context: 1 });
    expect(horizons).toEqual({ "frechet-shade": [expect.closeTo(9 + 4), expect.closeTo(4)] });
    expect(samples).toEqual({ real: 6, generated: 4 });
    await expect(compareClips(real, generated)).rejects.toThrow("3 real and 2 generated videos cannot be paired");
  });

  test("are cut into whole samples for a network of clips", async () => {
    const options = { features: shadeOf(2) };
    const { scores, samples } = await compareClips([greys([0, 1, 0, 3, 7])], [greys([9, 4, 9, 6, 0])], options);
    expect(samples).toEqual({ real: 2, generated: 2 });
    expect(scores["frechet-shade"]).toBeCloseTo(9);
    await expect(compareClips([greys([0, 1])], [greys([0, 1])], options)).rejects.toThrow("give more video");
  });

  test("that the context uses up are refused", async () => {
    await expect(compareClips([greys([1])], [greys([1])], { context: 1 })).rejects.toThrow("no frames are left");
  });
});

describe("files", () => {
  test("pair in natural order, at the generated size", async () => {
    const real = await written("large", { take2: greys([10], 32), take10: greys([200], 32) });
    const generated = await written("small", { a: greys([14]), b: greys([204]) });
    const { scores, protocol } = await compareVideos(real, generated);
    expect(scores.psnr).toEqual(off(4));
    expect(protocol).toMatchObject({ size: { width: 16, height: 16 }, videos: { real: 2, generated: 2 } });
  });

  test("of unlike rates get a note, until the rate is given", async () => {
    const real = await written("fast", { "a.mp4": greys([0, 0, 99, 99]) }, { fps: 20 });
    const generated = await written("slow", { "a.mp4": greys([0, 99]) }, { fps: 10 });
    const notes = [];
    const onNote = (note) => notes.push(note);
    await compareVideos(real, generated, { onNote });
    expect(notes.splice(0)).toContainEqual(expect.stringContaining("give fps 10"));
    expect((await compareVideos(real, generated, { onNote, fps: 10 })).scores.psnr).toBeGreaterThan(40);
    expect(notes).toEqual([]);
  });

  test("that are missing or empty are refused", async () => {
    const empty = await written("empty", {});
    await expect(compareVideos(empty, empty)).rejects.toThrow("holds no videos or frames");
    const { status, stderr } = await runCli(["eval", "--real", empty, "--generated", join(folder, "absent")]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("absent: no such file")]);
  });

  test("reverie eval writes every score as JSON and as a plot", async () => {
    const real = await written("real", { a: greys([0, 50, 90]), b: greys([20, 60, 99]) });
    const generated = await written("made", { a: greys([0, 55, 80]), b: greys([20, 65, 89]) });
    const [network, out] = [join(folder, "net.safetensors"), join(folder, "scores")];
    await writeSafetensors(network, resNetWeights());
    const flags = ["--context", "1", "--perceptual", network, "--features", network, "--out", out];
    const { files, ...result } = await cliJson(["eval", "--real", real, "--generated", generated, ...flags]);
    expect(Object.keys(result.horizons)).toEqual(["psnr", "ssim", "distance-net", "frechet-net"]);
    expect(result.horizons.psnr).toEqual([off(5), off(10)]);
    expect(result.scores["distance-net"]).toBeLessThan(result.baseline.scores["distance-net"]);
    expect(files).toHaveLength(5);
    expect(JSON.parse(await readFile(join(out, "scores.json"), "utf8"))).toEqual({ formatVersion: 1, ...result });
    expect(await readFile(join(out, "psnr.svg"), "utf8")).toContain("last frame repeated");
  });
});
