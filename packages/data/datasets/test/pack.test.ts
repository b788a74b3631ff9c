import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { InputError } from "@reverie/base";
import { readPickle } from "@reverie/checkpoint";
import { extractFrames, openDataset, packDataset, SPLITS, writeWorld } from "@reverie/datasets";
import { createHdf5 } from "@reverie/datasets/hdf5";
import { encodePng } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import h5wasm from "h5wasm/node";
import { beforeAll, describe, expect, it } from "vitest";
import { missing } from "../../../../test/support/shared.js";
import {
  bytesOf,
  collect,
  frameFolder,
  largestError,
  open,
  picture,
  put,
  range,
  tagged,
  taggedVideo,
  tagsOf,
  toByte,
  video,
  workspace,
} from "./support.js";

const at = workspace();
beforeAll(async () => {
  await writeWorld("walker", at("walker"), { clips: 2, frames: 4, size: 24 });
  await taggedVideo(at("clip.mp4"), 100);
  for (const clip of range(4)) await frameFolder(at("classes", clip < 2 ? "é a" : "b", `${clip}`), 3, clip);
  await packDataset(at("classes"), at("classes.h5"));
});

it.each(["videogpt", "yoda", "caddy", "frames"] as const)(
  "the %s layout keeps frames, flows and annotations",
  async (layout) => {
    const out = at(layout === "videogpt" ? "walker.h5" : layout);
    await packDataset(at("walker"), out, { layout, flows: true });
    const [packed, source] = await Promise.all(
      [out, at("walker")].map(async (path) => {
        const dataset = await open(path, { window: 4 });
        const contents = [];
        for (const split of SPLITS) {
          for (const { video, flows, windows } of await collect(
            dataset.windows(split, { batchSize: 1, flows: true }),
          )) {
            const { positions, actions } = await dataset.annotations(windows[0].clip);
            const places = positions?.flat(2).map((value) => value.toFixed(6));
            contents.push([split, await video.floats(), await flows?.floats(), places, actions?.slice(0, 3)]);
          }
        }
        return contents;
      }),
    );
    expect(source).toHaveLength(4);
    expect(packed).toEqual(source);
  },
);

it.each([1, 5, 64])("writes shards of noise, which LZF cannot shrink, at %i pixels", async (side) => {
  const random = randomKey(side).random();
  const noise = picture(side, side, () => random.integer(256));
  await packDataset(put(at(`noise${side}.png`), await encodePng(noise)), at(`noise${side}`));
  expect(largestError(await bytesOf(await open(at(`noise${side}`)), "train"), noise.data)).toBe(0);
});

it("keeps classes and sources in HDF5, and classes in class folders", async () => {
  const [packed, source] = [await open(at("classes.h5")), await open(at("classes"))];
  expect(packed.classes).toEqual(["b", "é a"]);
  expect(packed.clips("train")).toMatchObject(source.clips("train").map(({ source, label }) => ({ source, label })));
  await packDataset(at("classes.h5"), at("videos"), { layout: "classes" });
  const videos = await open(at("videos"));
  expect([videos.layout, videos.classes]).toEqual(["VideoGPT class folders", packed.classes]);
  expect(largestError(await bytesOf(videos, "test"), await bytesOf(packed, "test"))).toBeLessThan(16);
});

it("writes lists of images that it reads", async () => {
  await packDataset(at("classes"), at("lists"), { layout: "list" });
  expect(await tagsOf(await open(at("lists", "test.txt")), "train")).toHaveLength(2);
  expect(readFileSync(at("lists", "val.txt"), "utf8")).toBe(
    range(3)
      .map((i) => `val/00000/0000${i}.png\n`)
      .join(""),
  );
});

it("says first how much it will write, and retimes a packed file when it is read", async () => {
  const events: string[] = [];
  const task = { onNote: (note: string) => events.push(note), onProgress: () => events.push("progress") };
  await packDataset(at("clip.mp4"), at("clip.h5"), task);
  expect(events[0]).toMatch(/about 100 frames of 16x16.*76.8 kB/);
  const dataset = await open(at("clip.h5"), { start: 1, end: 2, fps: 5 });
  expect([dataset.fps, await tagsOf(dataset, "train")]).toEqual([5, [[10, 12, 14, 16, 18]]]);
});

it.each(["runs.h5", "runs"])(
  "reads a window of %s that takes several reads and chunks, or skips frames",
  async (name) => {
    const frames = range(100).map((i) => tagged(i, 0, 96, 96));
    await packDataset(await video(at("runs.mp4"), frames), at(name));
    const dataset = await open(at(name));
    for (const [count, skip] of [
      [25, 0],
      [5, 3],
    ]) {
      const batch = await dataset.read([{ clip: dataset.clips("train")[0], start: 31 }], { frames: count, skip });
      const values = await batch.video.floats();
      expect(range(count).map((t) => toByte(values[t * 96 * 96]))).toEqual(
        range(count).map((t) => 31 + t * (skip + 1)),
      );
    }
  },
);

it("moves positions with the pixels", async () => {
  const [plain, cropped] = [await open(at("walker")), await open(at("walker"), { crop: "4,2,16,16", size: 32 })];
  const [[x, y], moved] = await Promise.all(
    [plain, cropped].map(
      async (dataset) => (await dataset.annotations(dataset.clips("test")[0])).positions?.[0][0] ?? [],
    ),
  );
  expect(largestError(moved, [2 * (x - 4) + 0.5, 2 * (y - 2) + 0.5])).toBeLessThan(1e-9);
});

it("converts a folder of videos as CADDY's converter does", async () => {
  await taggedVideo(at("matches", "a.mp4"), 8, 0, 20);
  await taggedVideo(at("matches", "more", "b.mp4"), 3, 1);
  await extractFrames(at("matches"), at("converted"), { layout: "caddy", size: "12x8" });
  expect(readdirSync(at("converted"))).toEqual(["00000", "00001"]);
  expect(await readPickle(at("converted", "00000", "dones.pkl"))).toEqual([false, false, false, false]);
  expect(await open(at("converted"))).toMatchObject({ layout: "CADDY frame folders", width: 12, height: 8 });
});

it("writes the labels' version, and refuses a newer one", async () => {
  await packDataset(at("walker"), at("labelled"), { layout: "frames" });
  const file = at("labelled", "train", "00000", "labels.json");
  const labels = JSON.parse(readFileSync(file, "utf8"));
  expect(labels.version).toBe(1);
  put(file, JSON.stringify({ ...labels, version: 2 }));
  await expect(openDataset(at("labelled"), { strict: true })).rejects.toThrow(
    /labels\.json.*version 2, and this release reads up to 1/,
  );
});

describe("the output", () => {
  it("replaces a dataset only when forced, and never its input or other files", async () => {
    await expect(packDataset(at("clip.mp4"), at("classes.h5"))).rejects.toThrow(/add --force/);
    await expect(packDataset(at("walker", "train"), at("walker"), { force: true })).rejects.toThrow(
      /replace the input/,
    );
    put(at("home", "thesis.txt"), "text");
    await expect(extractFrames(at("clip.mp4"), at("home"), { force: true })).rejects.toThrow(/thesis\.txt/);
    await extractFrames(at("clip.mp4"), at("twice"), { end: 0.5 });
    await extractFrames(at("clip.mp4"), at("twice"), { end: 0.2, force: true });
    expect(readdirSync(at("twice"))).toEqual(["00000.png", "00001.png"]);
  });

  it.each(["decoding", "writing"])("is as it was after an interruption while %s", async (stage) => {
    cpSync(at("classes.h5"), at(stage, "data.h5"));
    const stop = new AbortController();
    const onProgress = ({ task }: { task: string }) => task === stage && stop.abort();
    const packing = packDataset(at("clip.mp4"), at(stage, "data.h5"), { force: true, signal: stop.signal, onProgress });
    await expect(packing).rejects.toMatchObject({ name: "AbortError" });
    expect(readdirSync(at(stage))).toEqual(["data.h5"]);
    expect(readFileSync(at(stage, "data.h5"))).toEqual(readFileSync(at("classes.h5")));
  });
});

describe("a bad HDF5 file", () => {
  const altered = async (name: string, change: (file: InstanceType<typeof h5wasm.File>) => void) => {
    cpSync(at("classes.h5"), at(name));
    await h5wasm.ready;
    const file = new h5wasm.File(at(name), "a");
    change(file);
    file.close();
    return openDataset(at(name));
  };

  it("is refused when cut short, empty or of another format", async () => {
    const bytes = readFileSync(at("classes.h5"));
    for (const contents of [bytes.subarray(0, bytes.length - 500), "", "some text"]) {
      const opening = openDataset(put(at("bad.h5"), contents));
      await expect(opening).rejects.toThrow(InputError);
      await expect(opening).rejects.toThrow(/^[^\n]*bad\.h5: not a usable HDF5 dataset[^\n]*$/);
    }
  });

  it("is refused when newer than this reader", async () => {
    const opening = altered("newer.h5", (file) => {
      file.delete_attribute("reverie_version");
      file.create_attribute("reverie_version", 2, [], "<i");
    });
    await expect(opening).rejects.toThrow(/version 2, and this release reads up to 1/);
  });

  it("is refused when a label is not one of its classes", async () => {
    const opening = altered("label.h5", (file) => file.get("train_labels").write_slice([[0, 1]], BigInt64Array.of(2n)));
    await expect(opening).rejects.toThrow(/"train_labels" does not count its 2 classes/);
  });

  it("is refused when its frames are past the limit", async () => {
    await createHdf5(at("wide.h5"), async (file) => {
      file.create_dataset({ name: "train_data", data: new Uint8Array(3 * 16_385), shape: [1, 1, 16_385, 3] });
      file.create_dataset({ name: "train_idx", data: BigInt64Array.of(0n) });
    });
    await expect(openDataset(at("wide.h5"))).rejects.toThrow(/wide\.h5: its frames are 16385x1, past the limit/);
  });

  it("is refused when an array is missing, or is a group", async () => {
    await createHdf5(at("unindexed.h5"), async (file) => {
      file.create_dataset({ name: "train_data", data: new Uint8Array(3), shape: [1, 1, 1, 3] });
    });
    await createHdf5(at("group.h5"), async (file) => void file.create_group("train_data"));
    await expect(openDataset(at("unindexed.h5"))).rejects.toThrow(/it has no array "train_idx"/);
    await expect(openDataset(at("group.h5"))).rejects.toThrow(/it has no array "train_data"/);
  });

  it("is refused when its index reaches outside its frames", async () => {
    const opening = altered("index.h5", (file) => {
      const index = file.get("train_idx");
      if (index instanceof h5wasm.Dataset) index.write_slice([[1, 2]], BigInt64Array.of(999n));
    });
    await expect(opening).rejects.toThrow(/"train_idx" does not rise/);
  });
});

const h5dump = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "h5dump"));

it.skipIf(h5dump.every(missing))("is read by the HDF Group's own tool", async () => {
  execFileSync("h5dump", ["-d", "train_data", "-b", "LE", "-o", at("dump.bin"), at("classes.h5")]);
  const dataset = await open(at("classes.h5"));
  expect(readFileSync(at("dump.bin"))).toEqual(
    Buffer.concat([await bytesOf(dataset, "train", 0), await bytesOf(dataset, "train", 1)]),
  );
  expect(execFileSync("h5dump", ["-d", "train_idx", at("classes.h5")], { encoding: "utf8" })).toMatch(/\(0\): 0, 3\n/);
});
