import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { checkMedia, encodePng, type Frame, mediaKind, probeMedia, readImage } from "../src/index.js";
import { clip, encode, frameNumber, paint, pixel, psnr, readAll } from "./support.js";

const folder = scratchFolder();
const at = (...names: string[]) => join(folder, ...names);
const [frame] = clip(1);
const picture = ({ width, height, data }: Frame) => sharp(data, { raw: { width, height, channels: 3 } });

test("a folder is read in natural order, without hidden files, at the rate that fps states", async () => {
  mkdirSync(at("frames"));
  for (const [index, each] of clip(11).entries()) writeFileSync(at("frames", `${index}.PNG`), await encodePng(each));
  for (const name of ["._1.png", ".DS_Store", "notes.txt"]) writeFileSync(at("frames", name), "x");
  expect(await checkMedia(at("frames"))).toMatchObject({ kind: "frames", width: 64, height: 48, frames: 11, fps: 10 });
  expect((await readAll(at("frames"))).map(frameNumber)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  expect((await readAll(at("frames"), { fps: 2, start: 1, end: 2.5 })).map(frameNumber)).toEqual([2, 3, 4]);
  expect((await readAll([at("frames", "7.PNG"), at("frames", "2.PNG")])).map(frameNumber)).toEqual([7, 2]);
  expect(["a.MOV", "b.Jpeg", "._c.png", "d.txt"].map(mediaKind)).toEqual(["video", "image", undefined, undefined]);
});

test("frames of mixed size are brought to that of the first", async () => {
  writeFileSync(at("small.png"), await encodePng(frame));
  writeFileSync(at("large.png"), await encodePng(clip(1, 128, 96)[0]));
  const notes: string[] = [];
  const frames = await readAll([at("small.png"), at("large.png")], {
    crop: "8,8,32,32",
    onNote: (note) => notes.push(note),
  });
  expect(psnr(frames[0], frames[1])).toBeGreaterThan(40);
  expect(notes).toEqual([expect.stringContaining("large.png is 128x96")]);
});

test("EXIF orientation is applied", async () => {
  await picture(frame).rotate(270).withMetadata({ orientation: 6 }).jpeg({ quality: 98 }).toFile(at("turned.jpg"));
  expect(await probeMedia(at("turned.jpg"))).toMatchObject({ kind: "image", width: 64, height: 48, frames: 1 });
  expect(psnr(await readImage(at("turned.jpg")), frame)).toBeGreaterThan(38);
});

test.each(["rgb48be.png", "rgba64be.png", "bgr24.bmp", "rgb24.ppm", "rgb24.tiff"])(
  "%s keeps its colours",
  async (name) => {
    const path = encode([frame], `-pix_fmt ${name.split(".")[0]}`, at(name));
    expect(psnr(await readImage(path), frame)).toBeGreaterThan(45);
  },
);

test.each(["rgba", "rgba64be", "ya8", "ya16be"])("a transparent %s PNG lies over white", async (format) => {
  const args = `-vf format=gbrap,geq=r=0:g=0:b=0:a=255*gte(X\\,16) -pix_fmt ${format}`;
  const image = await readImage(encode([frame], args, at(`${format}.png`)));
  expect([pixel(image, 0, 0), pixel(image, 30, 0)]).toEqual([Array(3).fill(255), Array(3).fill(0)]);
});

test("bad images are named", async () => {
  const whole = readFileSync(encode([frame], "-vf noise=alls=50", at("whole.jpg")));
  writeFileSync(at("cut.jpg"), whole.subarray(0, whole.length * 0.7));
  await expect(checkMedia([at("whole.jpg"), at("cut.jpg")])).rejects.toMatchObject({
    path: at("cut.jpg"),
    fault: "truncated",
  });
  writeFileSync(at("text.png"), "not a picture");
  await expect(probeMedia(at("text.png"))).rejects.toMatchObject({ fault: "unreadable" });
  await picture(paint(16385, 1, () => [0, 0, 0])).toFile(at("wide.png"));
  await expect(probeMedia(at("wide.png"))).rejects.toThrow(/16385x1, past the limit of 16384/);
  mkdirSync(at("nothing"));
  await expect(probeMedia(at("nothing"))).rejects.toMatchObject({ fault: "empty" });
});
