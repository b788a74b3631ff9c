import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { type Dataset, packDataset, readCaptions } from "@reverie/datasets";
import { writeVideo } from "@reverie/media";
import { beforeAll, describe, expect, test } from "vitest";
import { open, picture, workspace } from "./support.js";

const at = workspace();
const frames = [0, 1, 2].map((shade) => picture(16, 16, () => 100 + shade));

function write(path: string, content: string | Uint8Array) {
  mkdirSync(dirname(at(path)), { recursive: true });
  writeFileSync(at(path), content);
  return at(path);
}

async function captionsOf(dataset: Dataset, captions?: string, notes: string[] = []) {
  const found = await readCaptions(dataset, { captions, onNote: (note) => notes.push(note) });
  return Object.fromEntries([...found].map(([clip, texts]) => [basename(clip.source), texts]));
}

describe("a CSV file", () => {
  const wanted = { "00001": ["red, then blue"], "00002": ['a "café" sign'] };
  beforeAll(async () => {
    for (const name of ["00001", "00002", "00003"]) await writeVideo(at("clips", name), frames);
  });

  test.each<[string, string | Uint8Array]>([
    ["plain", '00001,"red, then blue"\n00002,"a ""café"" sign"'],
    ["a BOM, semicolons and CRLF", '\ufeffclip;caption\r\n00001;red, then blue\r\n00002;"a ""café"" sign"\r\n'],
    ["a title and empty rows", 'My clips, 2024;\n;\nFile;Text\n\n00001;red, then blue\n;\n00002;a "café" sign\n;\n'],
    ["lost zeros", 'sep=;\n1;red, then blue\n2;a "café" sign\n3;\n'],
    ["captions first", '"red, then blue",clips/00001/\n"a ""café"" sign",C:\\data\\clips\\00002\n'],
    ["more columns", 'no;notes;file;Prompt\n2;a very long note on it;00001;red, then blue\n1;;00002;a "café" sign\n'],
    ["unquoted commas", 'clip,caption\n00001,red, then blue\n00002,a "café" sign\n'],
    ["UTF-16 with tabs", Buffer.from('\ufeff00001\tred, then blue\r\n00002\ta "café" sign\r\n', "utf16le")],
    ["Windows-1252", Buffer.from('00001;red, then blue\r00002;a "café" sign\r', "latin1")],
  ])("with %s", async (_, content) => {
    const notes: string[] = [];
    expect(await captionsOf(await open(at("clips")), write("sheet.csv", content), notes)).toEqual(wanted);
    expect(notes).toEqual([]);
  });

  test("is found in the folder, may caption a clip twice, and names rows that fit no clip", async () => {
    const notes: string[] = [];
    write("clips/captions.csv", '00001,"one\nline"\n00009,gone\n00001,two\n');
    expect(await captionsOf(await open(at("clips")), undefined, notes)).toEqual({ "00001": ["one\nline", "two"] });
    expect(notes).toEqual([expect.stringContaining('"00009" on line 3')]);
    rmSync(at("clips/captions.csv"));
  });

  test("names a missing file in its first row too", async () => {
    const notes: string[] = [];
    await captionsOf(await open(at("clips")), write("first.csv", "gone.mp4,a cat\n00001,a dog\n"), notes);
    expect(notes).toEqual([expect.stringContaining('"gone.mp4" on line 1')]);
  });

  test("is refused if it names no clip, is no text, or is ambiguous", async () => {
    const dataset = await open(at("clips"));
    await expect(captionsOf(dataset, write("a.csv", "x,y\n"))).rejects.toThrow(/a\.csv: no row names a clip/);
    await expect(captionsOf(dataset, write("b.csv", "PK\u0003\u0004\0\0"))).rejects.toThrow(/save the sheet as CSV/);
    for (const split of ["train", "test"]) await writeVideo(at("splits", split, "0"), frames);
    await expect(captionsOf(await open(at("splits")), write("c.csv", "0,cat\n"))).rejects.toThrow(
      /c\.csv:1: .* its folder/,
    );
  });
});

test("prompt.txt captions a folder of frames, and survives packing", async () => {
  for (const name of ["video_0", "video_1"]) await writeVideo(at("tutorial", name), frames);
  write("tutorial/video_0/prompt.txt", "\ufeffcircle\r\nshrinking\r\n");
  write("tutorial/video_1/Prompt.TXT", "circle expanding");
  const wanted = { video_0: ["circle shrinking"], video_1: ["circle expanding"] };
  expect(await captionsOf(await open(at("tutorial")))).toEqual(wanted);
  await packDataset([at("tutorial")], at("tutorial.h5"));
  expect(await captionsOf(await open(at("tutorial.h5")))).toEqual(wanted);
});

test("a video takes the text file of its name, or else its folder's prompt.txt", async () => {
  for (const name of ["a.mp4", "b.mp4"]) await writeVideo(at("videos", name), frames);
  write("videos/a.txt", "a cat");
  write("videos/prompt.txt", "an animal");
  expect(await captionsOf(await open(at("videos")))).toEqual({ "a.mp4": ["a cat"], "b.mp4": ["an animal"] });
});

test("a world's captions are those of its clips", async () => {
  const dataset = await open("synth:shapes");
  const captions = await readCaptions(dataset);
  for (const clip of dataset.clips("test"))
    expect(captions.get(clip)).toEqual([(await dataset.annotations(clip)).prompt]);
});
