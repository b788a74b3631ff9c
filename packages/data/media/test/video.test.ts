import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { checkMedia, findFfmpeg, probeMedia, readFrames } from "../src/index.js";
import { childProcesses, clip, encode, H264, paint, pixel, readAll, worstPsnr } from "./support.js";

const folder = scratchFolder();
const at = (name: string) => join(folder, name);
const frames = clip();
const plain = encode(frames, H264, at("plain.mp4"));

afterEach(() => {
  vi.unstubAllEnvs();
  expect(childProcesses()).toEqual([]);
});

describe("frames are what a player shows", () => {
  const tags = (transfer: string) => `-color_primaries bt2020 -colorspace bt2020nc -color_trc ${transfer}`;
  const hdr = (transfer: string) =>
    `-vf format=gbrp,zscale=tin=bt709:pin=bt709:t=${transfer}:p=bt2020:m=bt2020nc:r=limited:npl=203,format=yuv420p10le -c:v ffv1 ${tags(transfer)}`;

  test.each([
    ["full-range.mp4", `-vf scale=out_range=pc:out_color_matrix=bt709 ${H264} -color_range pc -colorspace bt709`, 40],
    ["bt709.mp4", `-vf scale=out_color_matrix=bt709 ${H264} -colorspace bt709`, 40],
    ["jpeg.avi", "-c:v mjpeg -q:v 1", 38],
    ["ten-bit.mkv", "-c:v ffv1 -pix_fmt yuv422p10le", 45],
    ["wide-pixels.mp4", `-vf scale=48:48,setsar=4/3 ${H264}`, 38],
    ["tall-pixels.mp4", `-vf scale=64:24,setsar=1/2 ${H264}`, 36],
    ["hlg.mkv", hdr("arib-std-b67"), 26],
    ["pq.mkv", hdr("smpte2084"), 26],
    ["animated.png", "-f apng", 99],
    ["no-length.webm", "-c:v libvpx-vp9 -cpu-used 8 -lossless 1 -pix_fmt yuv420p -live 1", 40],
    ["raw.h264", H264, 40],
    ["-a: b'%d [1] é.MP4", `${H264} -f mp4`, 40],
  ])("%s", async (name, args, bound) => {
    const path = encode(frames, args, at(name));
    expect(await probeMedia(path)).toMatchObject({ kind: "video", width: 64, height: 48, fps: 10, frames: 12 });
    expect(worstPsnr(await readAll(path), frames)).toBeGreaterThan(bound);
  });

  test("even times come with the same frames", async () => {
    expect(await readAll(plain, { exactTimes: false, start: 0.2 })).toEqual(await readAll(plain, { start: 0.2 }));
    expect(await readAll(plain, { exactTimes: false, fps: 5 })).toEqual(await readAll(plain, { fps: 5 }));
  });

  test.each([
    ["a quarter turn", [0, 1, -1, 0], (x: number, y: number) => [y, 47 - x]],
    ["a half turn", [-1, 0, 0, -1], (x: number, y: number) => [63 - x, 47 - y]],
    ["three quarters", [0, -1, 1, 0], (x: number, y: number) => [63 - y, x]],
    ["a mirror", [-1, 0, 0, 1], (x: number, y: number) => [63 - x, y]],
    ["a flip", [1, 0, 0, -1], (x: number, y: number) => [x, 47 - y]],
    ["a turn and a mirror", [0, 1, 1, 0], (x: number, y: number) => [y, x]],
  ])("a display matrix with %s", async (name, matrix, stored) => {
    const bytes = readFileSync(plain);
    const start = bytes.indexOf("tkhd") + 44;
    for (const [index, offset] of [0, 4, 12, 16].entries()) bytes.writeInt32BE(matrix[index] << 16, start + offset);
    writeFileSync(at(`${name}.mp4`), bytes);
    const [width, height] = matrix[0] ? [64, 48] : [48, 64];
    const shown = paint(width, height, (x, y) => pixel(frames[0], stored(x, y)[0], stored(x, y)[1]));
    expect(worstPsnr(await readAll(at(`${name}.mp4`), { frames: 1 }), [shown])).toBeGreaterThan(40);
  });

  test("untagged high definition is BT.709", async () => {
    const large = clip(1, 1280, 16);
    const path = encode(large, `-vf scale=out_color_matrix=bt709,setparams=colorspace=unknown ${H264}`, at("hd.mp4"));
    expect(worstPsnr(await readAll(path), large)).toBeGreaterThan(40);
  });

  test("interlaced frames lose their combing", async () => {
    const bars = Array.from({ length: 8 }, (_, time) =>
      paint(64, 48, (x) => Array(3).fill(x < 8 + 6 * time ? 235 : 20)),
    );
    const path = encode(bars, `-vf interlace=lowpass=off ${H264} -flags +ildct+ilme`, at("interlaced.mp4"), 20);
    const firstFields = bars.filter((_, time) => time % 2 === 0);
    expect(worstPsnr(await readAll(path), firstFields)).toBeGreaterThan(30);
  });

  test.each([
    ["alpha.webm", "-c:v libvpx-vp9 -cpu-used 8 -lossless 1 -pix_fmt yuva420p"],
    ["alpha.mov", "-c:v png"],
  ])("%s lies over white", async (name, codec) => {
    const path = encode(
      clip(2),
      `-vf format=gbrap,geq=r=200:g=0:b=100:a=255*gte(X\\,16)-127*gte(X\\,48) ${codec}`,
      at(name),
    );
    const [frame] = await readAll(path, { size: "32x24" });
    const near = (rgb: number[]) => rgb.map((value) => expect.closeTo(value, -0.7));
    expect([4, 16, 28].map((x) => pixel(frame, x, 5))).toEqual([
      [255, 255, 255],
      near([200, 0, 100]),
      near([227, 127, 177]),
    ]);
  });

  test("uneven frames come once each, or at a steady rate as they are on screen", async () => {
    const path = encode(clip(6), `-vf setpts=N*N ${H264} -fps_mode passthrough -bf 0`, at("uneven.mkv"));
    expect(await checkMedia(path)).toMatchObject({ frames: 6, fps: 2, times: [0, 0.1, 0.4, 0.9, 1.6, 2.5] });
    const shown = [0, 2, 3, 3, 4, 5].map((index) => frames[index]);
    expect(worstPsnr(await readAll(path, { fps: 2 }), shown)).toBeGreaterThan(40);
  });

  test("a stream that changes size keeps its first size", async () => {
    const parts = [clip(4), clip(4, 128, 96)].map((part, index) =>
      readFileSync(encode(part, H264, at(`${index}.h264`))),
    );
    writeFileSync(at("joined.h264"), Buffer.concat(parts));
    expect(worstPsnr(await readAll(at("joined.h264")), [...clip(4), ...clip(4)])).toBeGreaterThan(38);
  });
});

describe("bad files are named, with their cause", () => {
  test.each([
    ["index-first.mp4", `${H264} -movflags faststart`],
    ["index-last.mp4", H264],
    ["cut.mkv", H264],
    ["cut.webm", "-c:v libvpx-vp9 -cpu-used 8 -lossless 1 -pix_fmt yuv420p"],
    ["cut.avi", "-c:v mjpeg"],
    ["cut.gif", "-loop 0"],
  ])("%s cut short", async (name, args) => {
    const path = encode(frames, `-vf noise=alls=30:allf=t ${args}`, at(name));
    const bytes = readFileSync(path);
    writeFileSync(path, bytes.subarray(0, bytes.length * 0.7));
    await expect(checkMedia(path)).rejects.toMatchObject({ path, fault: "truncated" });
  });

  test.each([
    ["empty.mp4", "", "empty"],
    ["page.mp4", "<html>Not found</html>", "unreadable"],
    ["notes.txt", "some words\n".repeat(500), "no-video"],
    ["playlist.mp4", "ffconcat version 1.0\nfile plain.mp4\n", "no-video"],
    ["wide.y4m", `YUV4MPEG2 W16400 H2 F10:1 Cmono\nFRAME\n${"a".repeat(32800)}`, "too-large"],
  ])("%s", async (name, text, fault) => {
    writeFileSync(at(name), text);
    await expect(probeMedia(at(name))).rejects.toMatchObject({ path: at(name), fault });
  });

  test("sound with a cover has no video", async () => {
    const path = encode(
      clip(1),
      "-f lavfi -i sine=d=0.2 -map 1 -map 0 -c:v mjpeg -disposition:v attached_pic",
      at("song.mp4"),
    );
    await expect(probeMedia(path)).rejects.toMatchObject({ fault: "no-video" });
  });

  test("a missing file and a missing ffmpeg", async () => {
    await expect(probeMedia(at("absent.mp4"))).rejects.toThrow(/absent.mp4: no such file/);
    vi.stubEnv("FFMPEG_PATH", at("absent"));
    expect(findFfmpeg).toThrow(/FFMPEG_PATH: .* is not a program/);
  });

  test("a replaced file is probed again", async () => {
    copyFileSync(plain, at("replaced.mp4"));
    expect((await probeMedia(at("replaced.mp4"))).width).toBe(64);
    encode(clip(2, 32, 32), H264, at("replaced.mp4"));
    expect((await probeMedia(at("replaced.mp4"))).width).toBe(32);
  });
});

describe("ffmpeg never outlives a read", () => {
  // Far more than a pipe holds, so ffmpeg is still running at the first frame.
  const large = { size: "1024x768" };

  test("that stops early", async () => {
    for await (const _ of readFrames(plain, large)) {
      expect(childProcesses()).toHaveLength(process.platform === "linux" ? 1 : 0);
      break;
    }
  });

  test("that is aborted", async () => {
    const controller = new AbortController();
    const reading = readAll(plain, { ...large, signal: controller.signal, onProgress: () => controller.abort() });
    await expect(reading).rejects.toMatchObject({ name: "AbortError" });
  });
});
