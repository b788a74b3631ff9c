import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
} from "node:fs";
import { basename } from "node:path";
import { InputError } from "@reverie/base";
import { describeData, extractFrames, openDataset, packDataset, SPLITS, writeWorld } from "@reverie/datasets";
import { encodePng } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import { beforeAll, describe, expect, it } from "vitest";
import { missing, sharedData } from "../../../../test/support/shared.js";
import { frameFolder, open, picture, put, range, tagged, taggedVideo, tagsOf, video, workspace } from "./support.js";

const at = workspace();
const refusal = async (opening: Promise<unknown>, message: RegExp) => {
  await expect(opening).rejects.toThrow(InputError);
  await expect(opening).rejects.toThrow(message);
};

describe("one video", () => {
  beforeAll(async () => {
    await taggedVideo(at("long.mp4"), 200);
    await taggedVideo(at("short.mp4"), 24);
  });

  it("is held out by time, with validation apart from the test", async () => {
    const dataset = await open(at("long.mp4"), { window: 4 });
    expect(await tagsOf(dataset, "train")).toEqual([range(170)]);
    expect(await tagsOf(dataset, "val")).toEqual([range(10, 170)]);
    expect(await tagsOf(dataset, "test")).toEqual([range(20, 180)]);
  });

  it("says so when it is too short for a val split", async () => {
    const notes: string[] = [];
    const dataset = await open(at("short.mp4"), { window: 8, onNote: (note) => notes.push(note) });
    expect(await tagsOf(dataset, "test")).toEqual([range(8, 16)]);
    expect(dataset.clips("val")).toEqual(dataset.clips("test"));
    expect(notes.join()).toMatch(/validation uses the test clips/);
  });

  it("is never tested on what it trains on", async () => {
    const dataset = await open(at("short.mp4"), { window: 16 });
    expect(() => dataset.loader({ key: randomKey(0), batchSize: 1, split: "test" })).toThrow(/test split.*empty/);
  });

  it("takes the footage options, and reports them", async () => {
    const dataset = await open(at("long.mp4"), { start: 2, end: 4, fps: 5, crop: "8,0,8,8", size: 4 });
    const size = { width: 4, height: 4 };
    expect((await tagsOf(dataset, "train")).flat()).toEqual(range(9).map((i) => 20 + 2 * i));
    expect(dataset.preprocessing).toEqual({ fps: 5, crop: { x: 8, y: 0, width: 8, height: 8 }, size });
  });

  it("is refused when missing, or shorter than the window", async () => {
    await refusal(openDataset(at("nothing.mp4")), /nothing\.mp4: no such file/);
    await refusal(openDataset(at("short.mp4"), { window: 25 }), /short\.mp4: has 24 frames, but 25 are needed/);
    await refusal(openDataset("synth:ball"), /did you mean "balls"/);
  });

  it("is decoded once, and again when it or its cache changes", async () => {
    const path = await taggedVideo(at("changing.mp4"), 12, 1);
    const { file } = (await open(path)).clips("train")[0].pixels;
    const { mtimeMs } = statSync(file);
    await open(path);
    expect(statSync(file).mtimeMs).toBe(mtimeMs);
    truncateSync(file, 100);
    expect((await tagsOf(await open(path), "train", 1))[0][5]).toBe(1);
    await taggedVideo(path, 12, 2);
    expect((await tagsOf(await open(path), "train", 1))[0][5]).toBe(2);
  });

  it("leaves the cache after a month without use, unlike what was opened or read since, and others' files", async () => {
    const cached = async (size: number) => (await open(at("short.mp4"), { size })).clips("train")[0].pixels.file;
    const [unused, reopened, read] = [await cached(2), await cached(4), await cached(6)];
    const stranger = put(at("cache", "frames", "holiday.json"), "{}");
    const longAgo = new Date(Date.now() - 31 * 86_400_000);
    const files = [unused, reopened, read].flatMap((file) => [file, `${file}.json`]);
    for (const file of [...files, stranger, at("cache", "swept.json")]) utimesSync(file, longAgo, longAgo);
    utimesSync(read, new Date(), longAgo);
    await cached(4);
    expect([...files, stranger].map(existsSync)).toEqual([false, false, true, true, true, true, true]);
  });

  it("keeps its fingerprint when moved, but not when preprocessed otherwise", async () => {
    cpSync(at("short.mp4"), at("moved", "short.mp4"));
    const { fingerprint } = await open(at("short.mp4"));
    expect((await open(at("moved", "short.mp4"), { budgetSeconds: 100 })).fingerprint).toBe(fingerprint);
    expect((await open(at("short.mp4"), { size: 8 })).fingerprint).not.toBe(fingerprint);
    expect((await open(at("short.mp4"), { start: 1 })).fingerprint).not.toBe(fingerprint);
  });

  it("is divided at a cut, but not by fast motion or a change of exposure", async () => {
    const stripes = (shift: number, gain = 1) => picture(32, 32, (x) => gain * (100 + 100 * Math.sin((x + shift) / 3)));
    const bands = picture(32, 32, (_, y) => 100 + 100 * Math.sin(y / 2));
    const moving = range(20).map((t) => stripes(4 * t));
    const path = await video(at("cut.mp4"), [
      ...moving,
      ...range(10).map((t) => stripes(76, t < 5 ? 1 : 0.5)),
      ...range(20).map(() => bands),
    ]);
    const lengths = async (cuts: boolean) => (await open(path, { cuts })).clips("train").map((clip) => clip.frames);
    expect((await lengths(true))[0]).toBe(30);
    expect(await lengths(false)).toHaveLength(1);

    await extractFrames(path, at("film", "train", "0"));
    expect((await open(at("film", "train", "0"))).clips("train")[0].frames).toBe(30);
    await frameFolder(at("film", "test", "0"), 2);
    expect((await open(at("film"))).clips("train")).toMatchObject([{ frames: 50 }]);
  });

  it("is sampled from end to end under a time limit, with its last tenth still held out", async () => {
    const notes: string[] = [];
    const path = await taggedVideo(at("slow.mp4"), 250, 0, 1);
    const dataset = await open(path, { window: 2, budgetSeconds: 0, onNote: (note) => notes.push(note) });
    const [train, val, test] = await Promise.all(SPLITS.map(async (split) => (await tagsOf(dataset, split)).flat()));
    expect(train).toEqual(range(10, train[0]));
    expect(train[9]).toBeLessThan(210);
    expect(val).toEqual(range(10, 210));
    expect(test).toEqual(range(10, 240));
    expect(notes.join()).toMatch(/about 12% of the footage/);
  });
});

describe("folders", () => {
  it("hold out whole sources from every class, and label them", async () => {
    for (const clip of range(20)) await frameFolder(at("classes", clip < 10 ? "walk" : "run", `${clip}`), 2, clip);
    const dataset = await open(at("classes"), { window: 2 });
    expect(dataset.classes).toEqual(["run", "walk"]);
    expect(SPLITS.map((split) => dataset.clips(split).length)).toEqual([17, 1, 2]);
    expect(new Set(SPLITS.flatMap((split) => dataset.clips(split).map((clip) => clip.source))).size).toBe(20);
    expect(
      dataset
        .clips("test")
        .map((clip) => clip.label)
        .sort(),
    ).toEqual([0, 1]);
    const labels = (await tagsOf(dataset, "train", 1)).map(([clip]) => (clip < 10 ? 1 : 0));
    expect(dataset.clips("train").map((clip) => clip.label)).toEqual(labels);

    const cut = await open(at("classes"), { fractions: [0.5, 0.25, 0.25] });
    expect(SPLITS.map((split) => cut.clips(split).length)).toEqual([10, 5, 5]);

    const hurried = await open(at("classes"), { window: 2, budgetSeconds: 0 });
    expect(hurried.clips("train").length).toBeLessThan(17);
    expect(hurried.clips("val").map((clip) => clip.source)).toEqual(dataset.clips("val").map((clip) => clip.source));
  });

  it("are sampled at another place in each video under a time limit", async () => {
    const first = await taggedVideo(at("long", "0.mp4"), 250, 0, 1);
    for (const clip of [1, 2]) cpSync(first, at("long", `${clip}.mp4`));
    const dataset = await open(at("long"), { window: 2, budgetSeconds: 0 });
    const [train, test] = [await tagsOf(dataset, "train"), await tagsOf(dataset, "test")];
    expect(new Set(dataset.clips("train").map(({ source }) => source)).size).toBe(2);
    expect(new Set([...train, ...test].map(([start]) => start)).size).toBeGreaterThan(2);
  });

  it("skip a clip whose flow is damaged, when flows are wanted", async () => {
    await writeWorld("balls", at("balls"), { clips: 2, frames: 3, size: 16 });
    put(at("balls", "train", "00001", "flows", "00001.flo"), "PIEH");
    expect((await open(at("balls"))).skipped).toEqual([]);
    const dataset = await open(at("balls"), { flows: true });
    expect(dataset.clips("train")).toHaveLength(1);
    expect(dataset.skipped[0].message).toMatch(/00001\.flo/);
  });

  it("keep their own splits, and spare validation clips from training", async () => {
    for (const clip of range(12)) await frameFolder(at("split", clip < 10 ? "train" : "test", `${clip}`), 2, clip);
    symlinkSync(at("split", "train"), at("split", "train", "loop"), "junction");
    const dataset = await open(at("split"));
    expect(await tagsOf(dataset, "test", 1)).toEqual([
      [10, 10],
      [11, 11],
    ]);
    expect(SPLITS.map((split) => dataset.clips(split).length)).toEqual([9, 1, 2]);
  });

  it("bring videos to one size and rate, and skip bad ones unless strict", async () => {
    await taggedVideo(at("mixed", "a.mp4"), 10);
    await taggedVideo(at("mixed", "b.MP4"), 10);
    await video(
      at("mixed", "fast.mp4"),
      range(20).map((i) => tagged(i, 0, 8, 24)),
      20,
    );
    await taggedVideo(at("mixed", "tiny.mp4"), 3);
    put(at("mixed", "empty.mp4"), "");
    put(at("mixed", "._a.mp4"), "hidden");
    const dataset = await open(at("mixed"), { window: 4 });
    expect([dataset.width, dataset.height, dataset.fps]).toEqual([16, 16, 10]);
    expect([...dataset.clips("train"), ...dataset.clips("test")].map((clip) => clip.frames)).toEqual([10, 10, 10]);
    expect(dataset.skipped.map(({ path }) => basename(path))).toEqual(["empty.mp4", "tiny.mp4"]);
    await refusal(openDataset(at("mixed"), { strict: true }), /empty\.mp4: it is empty/);
    await refusal(openDataset(at("mixed"), { window: 11 }), /none of its 5 videos/);
  });

  it("of numbered photographs are classes of images, and lose only their bad files", async () => {
    await frameFolder(at("pets", "cat"), 5);
    await frameFolder(at("pets", "dog"), 5);
    expect((await open(at("pets"), { window: 1 })).classes).toEqual(["cat", "dog"]);
    put(at("pets", "cat", "2.png"), "no picture");
    const cats = await open(at("pets", "cat"), { window: 1 });
    expect(cats.skipped.map(({ path }) => basename(path))).toEqual(["2.png"]);
    expect(SPLITS.flatMap((split) => cats.clips(split))).toHaveLength(4);
  });

  it("are refused when they hold no footage", async () => {
    put(at("papers", "notes.doc"), "text");
    await refusal(openDataset(at("papers")), /holds no videos or images/);
  });
});

it.each(["utf8", "utf16le"] as const)("reads a list of images as people save it, in %s", async (encoding) => {
  for (const name of ["a b", "é", "c"]) put(at("list", `${name}.png`), await encodePng(tagged(1)));
  const text = `\uFEFF"a b.png"\r\n\r\n.\\é.png \r\n${at("list", "c.png")}\r\ngone.png`;
  const list = put(at("list", "all.txt"), Buffer.from(text, encoding));
  const dataset = await open(list, { window: 1 });
  expect([dataset.clips("train").length, dataset.clips("test").length]).toEqual([2, 1]);
  expect(dataset.skipped[0].message).toMatch(/gone\.png: no such file/);
});

it("names the file and field of bad labels", async () => {
  put(at("labelled", "labels.json"), '{ "actions": [1, "left"] }');
  await refusal(openDataset(await frameFolder(at("labelled"), 2)), /labels\.json: actions\.1/);
});

describe.skipIf(missing(sharedData("awkward")))("awkward footage", () => {
  it("is described, extracted and packed with its stated size and length", async () => {
    const { cases } = JSON.parse(readFileSync(sharedData("awkward", "expected.json"), "utf8"));
    for (const [i, { path, width, height, frames, error }] of cases.entries()) {
      const source = sharedData("awkward", path);
      const ways = [
        () => describeData(source),
        () => extractFrames(source, at(`frames${i}`)),
        () => packDataset(source, at(`${i}.h5`)),
      ];
      for (const way of ways) {
        if (error) await expect(way(), path).rejects.toMatchObject({ fault: error.cause });
        else expect(await way(), path).toMatchObject({ width, height, frames });
      }
      if (!error) expect(readdirSync(at(`frames${i}`))).toHaveLength(frames);
    }
  });
});
