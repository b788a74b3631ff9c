import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { type Batch, type Cache, cacheFrames, cacheWindows, renderClip, worldKey, writeWorld } from "@reverie/datasets";
import { writeFlow } from "@reverie/flow";
import { encodePng } from "@reverie/media";
import { exportOnnx, full, randomKey, type Tensor, tensor } from "@reverie/tensor";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { shuffled, spreadOrder } from "../src/batches/orders.js";
import {
  collect,
  frameFolder,
  largestError,
  open,
  picture,
  put,
  range,
  taggedVideo,
  toByte,
  workspace,
} from "./support.js";

const at = workspace();
const key = randomKey(3);
beforeAll(() => taggedVideo(at("clip.mp4"), 250));

/** [B][T]: the frame numbers that a batch of tagged frames shows. */
async function numbersOf(video: Tensor) {
  const [count, , frames, height, width] = video.shape;
  const values = await video.floats();
  return range(count).map((b) => range(frames).map((t) => toByte(values[(b * 3 * frames + t) * height * width])));
}

const ascending = (values: readonly number[]) => values.toSorted((a, b) => a - b);

it("shuffles and spreads without losing or repeating anything", () => {
  const property = fc.property(fc.integer({ min: 1, max: 200 }), fc.nat(), (count, seed) => {
    expect(ascending(range(count).map((i) => shuffled(randomKey(seed), count, i)))).toEqual(range(count));
    expect(ascending(range(count).map(spreadOrder(count)))).toEqual(range(count));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

describe("a loader", () => {
  it("gives batch n whatever was asked before, and every window once a pass", async () => {
    const dataset = await open(at("clip.mp4"), { window: 3 });
    const options = { key, batchSize: 10, augment: { flip: true, colour: true } };
    const [first, second] = [dataset.loader(options), dataset.loader({ ...options, stride: 2 })];
    const batches: Batch[] = [];
    for (const n of range(22)) batches.push(await first.batch(n));
    for (const n of [13, 2, 4, 21])
      expect(await (await second.batch(n)).video.floats()).toEqual(await batches[n].video.floats());

    const starts = batches.flatMap(({ windows }) => windows.map(({ start }) => start));
    expect(ascending(starts.slice(0, 210))).toEqual(range(210));
    expect(starts.slice(210)).not.toEqual(starts.slice(0, 10));
    const other = await dataset.loader({ ...options, key: randomKey(4) }).batch(0);
    expect(other.windows).not.toEqual(batches[0].windows);
  });

  it("draws a skip for each window, and says which", async () => {
    const dataset = await open(at("clip.mp4"), { window: 5 });
    const { video, skips } = await dataset.loader({ key, batchSize: 32, frames: 2, leastSkip: 1, skip: 3 }).batch(0);
    expect((await numbersOf(video)).map(([first, second]) => second - first - 1)).toEqual(skips);
    expect(ascending([...new Set(skips)])).toEqual([1, 2, 3]);
  });

  it("gives a world's frames as renderClip draws them, though it draws only those asked for", async () => {
    const dataset = await open("synth:layers");
    const frames = await collect(dataset.frames(dataset.clips("test")[2]));
    const { pixels } = renderClip("layers", worldKey(0, "test", 2), { frames: frames.length });
    expect(Buffer.concat(frames.map(({ data }) => data)).equals(pixels)).toBe(true);
  });

  it("skips frames, and reverses and flips some windows", async () => {
    const dataset = await open(at("clip.mp4"), { window: 7 });
    const { video, windows } = await dataset
      .loader({ key, batchSize: 16, skip: 2, augment: { reverse: true, flip: true } })
      .batch(0);
    expect(video.shape).toEqual([16, 3, 3, 16, 16]);
    const numbers = await numbersOf(video);
    expect(numbers.map(ascending)).toEqual(windows.map(({ start }) => [start, start + 3, start + 6]));
    expect(new Set(numbers.map(([a, b]) => b - a))).toEqual(new Set([3, -3]));
    const values = await video.floats();
    expect(new Set(range(16).map((b) => toByte(values[(b * 3 + 2) * 3 * 256])))).toEqual(new Set([0, 120]));
  });

  it("reports a file that goes away, and refuses to go on once disposed of", async () => {
    const dataset = await open(await frameFolder(at("going"), 3));
    rmSync(dataset.clips("train")[0].pixels.file);
    const loader = dataset.loader({ key, batchSize: 1 });
    await expect(loader.batch(0)).rejects.toThrow(/\.rgb: this cache file was deleted while in use; /);
    await loader.dispose();
    await expect(loader.batch(1)).rejects.toThrow(/disposed/);
  });

  it("lets a process end without being disposed of", () => {
    const script = `
      import { openDataset } from "@reverie/datasets";
      import { randomKey } from "@reverie/tensor";
      const dataset = await openDataset("synth:balls", { window: 2, size: 16 });
      console.log((await dataset.loader({ key: randomKey(0), batchSize: 1 }).batch(0)).video.shape.join());`;
    const options = { cwd: new URL("..", import.meta.url), encoding: "utf8", timeout: 120_000 } as const;
    expect(execFileSync(process.execPath, ["--input-type=module", "-e", script], options)).toBe("1,3,2,16,16\n");
  });
});

it("sweeps a split in order, or an even sample of it", async () => {
  const dataset = await open(at("clip.mp4"), { window: 5 });
  const starts = async (options: object) => {
    const batches = await collect(dataset.windows("test", { batchSize: 3, ...options }));
    return Promise.all(batches.map(async ({ video }) => (await numbersOf(video)).map(([first]) => first)));
  };
  expect(await starts({})).toEqual([
    [225, 230, 235],
    [240, 245],
  ]);
  expect(await starts({ hop: 1, limit: 3 })).toEqual([[228, 235, 242]]);
});

describe("flows", () => {
  const texture = (t: number) =>
    picture(
      48,
      48,
      (x, y, channel) => 128 + 60 * Math.sin((x - t) / 3 + channel) + 60 * Math.sin((y - t / 2) / 4 + (x - t) / 7),
    );
  const pan = async (folder: string, frames: number) => {
    for (const t of range(frames)) put(at(folder, `${t}.png`), await encodePng(texture(t)));
    return at(folder);
  };

  it("follow cropping, scaling, skipping, flipping and reversal", async () => {
    await pan("given", 20);
    const data = new Float32Array(2 * 48 * 48).fill(1).fill(0.5, 48 * 48);
    for (const t of range(19)) await writeFlow(at("given", "flows", `${t}.npy`), { width: 48, height: 48, data });
    const dataset = await open(at("given"), { window: 3, crop: "4,4,20,20", size: 40 });
    const loader = dataset.loader({ key, batchSize: 15, skip: 1, flows: true, augment: { flip: true, reverse: true } });
    const batch = await loader.batch(0);
    const [video, flows = []] = [await batch.video.floats(), await batch.flows?.floats()];
    const seen = new Set<string>();
    for (const b of range(15)) {
      const [dx, dy] = [flows[b * 3200 + 820], flows[b * 3200 + 1600 + 820]];
      seen.add(`${dx},${dy}`);
      const [first, second] = [b * 9600 + 820, b * 9600 + 1600 + 820 + dy * 40 + dx];
      expect(video[second]).toBeCloseTo(video[first], 1);
    }
    expect(seen).toEqual(new Set(["4,2", "-4,2", "4,-2", "-4,-2"]));
  });

  it("are estimated where there are none, for as much as time allows", async () => {
    const path = await pan("plain", 6);
    await expect((await open(path)).read([], { frames: 2, flows: true })).rejects.toThrow(/has no flows/);
    const dataset = await open(path, { window: 2, flows: true });
    const [{ flows }] = await collect(dataset.windows("test", { batchSize: 1, flows: true }));
    const values = (await flows?.floats()) ?? [];
    expect(largestError([values[24 * 49], values[48 * 48 + 24 * 49]], [1, 0.5])).toBeLessThan(0.2);

    const hurried = await open(at("clip.mp4"), { window: 2, flows: true, budgetSeconds: 0 });
    expect(hurried.hasFlows).toBe(true);
    expect(hurried.clips("train").map((clip) => clip.frames)).toEqual([71]);
  });

  it("come from a model that says which range of inputs it was given", async () => {
    const image = full([1, 3, 8, 8], 0);
    const { files } = exportOnnx("odd", ({ a, b }) => ({ flow: a.sub(b).slice(1, 0, 2) }), { a: image, b: image });
    for (const [name, bytes] of files) put(at(name), bytes);
    const notes: string[] = [];
    await open(await pan("pair", 2), { flows: { model: at("odd.onnx") }, onNote: (note) => notes.push(note) });
    expect(notes.join()).toMatch(/odd\.onnx: given images from .* it may not be a flow model/);
  });

  it("are the same from a world's stream as from its files, like its pixels and positions", async () => {
    await writeWorld("balls", at("balls"), { clips: 1, size: 32 });
    const [streamed, stored] = await Promise.all(
      ["synth:balls", at("balls")].map(async (path) => {
        const dataset = await open(path, { size: 32, window: 4 });
        const [clip] = dataset.clips("test");
        const { video, flows } = await dataset.read([{ clip, start: 5 }], { flows: true });
        return [await video.floats(), await flows?.floats(), await dataset.annotations(clip)];
      }),
    );
    expect(streamed).toEqual(stored);
  });
});

describe("caches", () => {
  let calls = 0;
  const derive = async (video: Tensor) => {
    calls++;
    return tensor(Int32Array.from((await numbersOf(video)).flat()), [video.shape[0], video.shape[2]]);
  };

  it("hold a window at every start, computed once, and take up where a time limit stopped them", async () => {
    const dataset = await open(at("clip.mp4"), { window: 2 });
    const startsIn = async (cache: Cache) =>
      [...(await (await collect(cache.batches(999)))[0].values.ints())].filter((_, i) => i % 2 === 0);
    calls = 0;
    const part = await cacheWindows(dataset, { id: "a", derive, budgetSeconds: 0 });
    expect([part.count, part.total]).toEqual([16, 211]);
    expect(new Set((await startsIn(part)).map((start) => Math.floor(start / 27))).size).toBe(8);

    await cacheWindows(dataset, { id: "a", derive });
    const cache = await cacheWindows(await open(at("clip.mp4"), { window: 2 }), { id: "a", derive });
    expect(calls).toBe(Math.ceil(211 / 16));
    expect(ascending(await startsIn(cache))).toEqual(range(211));
    const { values } = await cache.batch(key, 7, 4);
    expect([values.shape, values.dtype]).toEqual([[4, 2], "int32"]);
    expect(await (await cache.batch(key, 7, 4)).values.ints()).toEqual(await values.ints());

    await cacheWindows(dataset, { id: "b", derive, limit: 16 });
    expect(calls).toBe(Math.ceil(211 / 16) + 1);
  });

  it.each([undefined, 100])("draw unbroken windows of rows for single frames, with a limit of %s", async (limit) => {
    const dataset = await open(at("clip.mp4"), { window: 5 });
    const cache = await cacheFrames(dataset, { id: "frames", derive, skip: 1, limit });
    expect(cache.count).toBe(limit ? 100 - 2 * 4 : 212 - 4);
    const { values } = await cache.batch(key, 0, cache.count);
    expect(values.shape).toEqual([cache.count, 3, 1]);
    const numbers = await values.ints();
    for (let i = 0; i < numbers.length; i += 3)
      expect([numbers[i + 1], numbers[i + 2]]).toEqual([numbers[i] + 2, numbers[i] + 4]);
  });
});
