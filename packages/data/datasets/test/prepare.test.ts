import { cpSync } from "node:fs";
import { parse } from "node:path";
import { type Dataset, type PublishedDataset, packDataset, prepareDataset, SPLITS } from "@reverie/datasets";
import { beforeAll, expect, it } from "vitest";
import { frameFolder, open, put, range, tagged, taggedVideo, tagsOf, workspace } from "./support.js";

const at = workspace();
beforeAll(() => taggedVideo(at("clip.mp4"), 3));

async function prepared(name: PublishedDataset, videos: readonly string[] = []) {
  for (const video of videos) cpSync(at("clip.mp4"), at(name, video));
  await prepareDataset(name, at(name), at(`${name}.h5`), { force: true });
  return open(at(`${name}.h5`));
}

const namesIn = (dataset: Dataset, split: (typeof SPLITS)[number]) =>
  dataset.clips(split).map(({ source }) => parse(source).name);

/** A length-delimited protocol buffer field. */
function field(number: number, ...parts: Uint8Array[]) {
  const body = Buffer.concat(parts);
  const length: number[] = [];
  for (let rest = body.length; length.length === 0 || rest > 0; rest >>= 7)
    length.push((rest & 127) | (rest > 127 ? 128 : 0));
  return Buffer.concat([Buffer.from([number * 8 + 2, ...length]), body]);
}

function bairRecord(clip: number) {
  const feature = (name: string, list: number, bytes: Uint8Array) =>
    field(1, field(1, Buffer.from(name)), field(2, field(list, field(1, bytes))));
  const steps = [10, ...range(10)].flatMap((t) => [
    feature(`${t}/image_main/encoded`, 1, tagged(99, 99, 64, 64).data),
    feature(`${t}/image_aux1/encoded`, 1, tagged(t, clip, 64, 64).data),
    feature(`${t}/action`, 2, new Uint8Array(Float32Array.of(t, 0.5, 0, 0).buffer)),
  ]);
  const example = field(1, ...steps);
  const head = Buffer.alloc(12);
  head.writeUInt32LE(example.length);
  return Buffer.concat([head, example, Buffer.alloc(4)]);
}

it("prepares BAIR from its records", async () => {
  put(at("bair", "softmotion30_44k", "train", "traj_0_to_1.tfrecords"), Buffer.concat([bairRecord(0), bairRecord(1)]));
  const test = put(at("bair", "softmotion30_44k", "test", "traj_0_to_0.tfrecords"), bairRecord(2));
  const dataset = await prepared("bair");
  expect(await tagsOf(dataset, "train")).toEqual([range(11), range(11)]);
  expect((await tagsOf(dataset, "test", 1))[0][0]).toBe(2);
  expect((await dataset.annotations(dataset.clips("test")[0])).metadata?.[3]).toEqual({ action: [3, 0.5, 0, 0] });

  put(test, bairRecord(2).subarray(0, 5000));
  await expect(prepared("bair")).rejects.toThrow(/traj_0_to_0\.tfrecords: its last record is cut short/);
});

it("prepares KTH by person", async () => {
  const dataset = await prepared("kth", ["boxing/person16_boxing_d1_uncomp.avi", "person17_walking_d2_uncomp.avi"]);
  expect([dataset.width, dataset.classes]).toEqual([64, ["boxing", "walking"]]);
  expect(namesIn(dataset, "test")).toEqual(["person17_walking_d2_uncomp"]);
});

it("prepares CLEVRER by number", async () => {
  const names = ["video_09999", "video_10000", "video_15000"];
  const dataset = await prepared(
    "clevrer",
    names.map((name) => `video_00000-01000/${name}.mp4`),
  );
  expect(SPLITS.flatMap((split) => namesIn(dataset, split))).toEqual(names);
});

it("prepares UCF-101 by its first lists", async () => {
  put(
    at("ucf101", "ucfTrainTestlist", "trainlist01.txt"),
    "Archery/v_Archery_g08_c01.avi 3\r\nYoYo/v_YoYo_g08_c01.avi 101\r\n",
  );
  put(at("ucf101", "ucfTrainTestlist", "testlist01.txt"), "YoYo/v_YoYo_g01_c01.avi\r\n");
  const names = ["Archery/v_Archery_g08_c01", "YoYo/v_YoYo_g08_c01", "YoYo/v_YoYo_g01_c01"];
  const dataset = await prepared(
    "ucf101",
    names.map((name) => `UCF-101/${name}.avi`),
  );
  expect(dataset.classes).toEqual(["Archery", "YoYo"]);
  expect([namesIn(dataset, "test"), dataset.clips("test")[0].label]).toEqual([["v_YoYo_g01_c01"], 1]);
});

it("prepares iPER by its lists", async () => {
  put(at("iper", "train.txt"), "001/1/1\n");
  put(at("iper", "val.txt"), "001/10/2\n");
  const dataset = await prepared("iper", ["iPER_256_video_release/001_1_1.mp4", "iPER_256_video_release/001_10_2.mp4"]);
  expect([namesIn(dataset, "train"), namesIn(dataset, "test")]).toEqual([["001_1_1"], ["001_10_2"]]);
});

it("prepares Tennis from a table of rallies", async () => {
  await taggedVideo(at("tennis", "final, 2019.mp4"), 100, 0, 25);
  const rows = [
    "sep=,",
    "Video,first,last,left,top,right,bottom,split",
    '"final, 2019.mp4",3,7,8,0,16,8,train',
    '"final, 2019.mp4",10,95,0,0,16,8,Test',
    ",,,,,,,",
  ];
  put(at("tennis", "clips.csv"), `\uFEFF${rows.join("\r\n")}`);
  const dataset = await prepared("tennis");
  expect([dataset.width, dataset.height]).toEqual([256, 96]);
  expect(await tagsOf(dataset, "train")).toEqual([range(5, 3)]);
  expect((await tagsOf(dataset, "train", 2))[0][0]).toBeGreaterThan(60);
  expect(await tagsOf(dataset, "test")).toEqual([range(16).map((i) => 10 + 5 * i)]);

  put(at("tennis", "clips.csv"), `Rallies\n${rows[1].replaceAll(",", ";")}\nfinal, 2019.mp4;;7;8;0;16;8;train`);
  await expect(prepareDataset("tennis", at("tennis"), at("blank.h5"))).rejects.toThrow(
    /clips\.csv:3: first: expected a whole/,
  );
});

it("takes a copy in CADDY's layout as it is", async () => {
  await packDataset(await frameFolder(at("frames"), 10), at("download", "bair_256_ours"), { layout: "caddy" });
  expect(await prepareDataset("bair", at("download"), at("caddy.h5"))).toMatchObject({
    width: 16,
    frames: 10,
    clips: 2,
  });
});

it("refuses a dataset or a layout that it does not know", async () => {
  await expect(prepareDataset("kht", at("other"), at("other.h5"))).rejects.toThrow(/did you mean "kth"/);
  await expect(packDataset(at("clip.mp4"), at("other"), { layout: "rivers" })).rejects.toThrow(/did you mean "river"/);
});

it("says what it expected of a folder that is something else", async () => {
  put(at("other", "readme.txt"), "text");
  await expect(prepareDataset("kth", at("other"), at("other.h5"))).rejects.toThrow(/does not look like kth.*person01/);
});
