import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { type Frame, findFfmpeg, readFrames, type Source } from "../src/index.js";

export function ffmpeg(args: string, output: string, input?: Uint8Array) {
  execFileSync(findFfmpeg(), ["-v", "error", "-y", ...args.split(" "), `file:${output}`], { input, stdio: "pipe" });
  return output;
}

export function paint(width: number, height: number, colour: (x: number, y: number) => number[]): Frame {
  const data = new Uint8Array(width * height * 3);
  for (let i = 0; i < width * height; i++) data.set(colour(i % width, Math.floor(i / width)), 3 * i);
  return { width, height, data };
}

/** Smooth, colourful and without symmetry. Blue counts the frames. */
export function clip(length = 12, width = 64, height = 48) {
  return Array.from({ length }, (_, time) =>
    paint(width, height, (x, y) => [30 + (200 * x) / width, 220 - (180 * y) / height, 20 + (time % 20) * 11]),
  );
}

export const frameNumber = (frame: Frame) =>
  Math.floor((pixel(frame, frame.width >> 1, frame.height >> 1)[2] - 20) / 11 + 0.5);

export function pixel({ width, data }: Frame, x: number, y: number) {
  return [...data.subarray(3 * (y * width + x), 3 * (y * width + x) + 3)];
}

/** Encodes frames with ffmpeg alone, so that the reader is not tested against our own writer. */
export function encode(frames: Frame[], args: string, output: string, fps = 10) {
  const input = `-f rawvideo -pix_fmt rgb24 -s ${frames[0].width}x${frames[0].height} -framerate ${fps} -i pipe:0`;
  const exact = "-sws_flags accurate_rnd+full_chroma_int";
  return ffmpeg(`${input} ${exact} ${args}`, output, Buffer.concat(frames.map(({ data }) => data)));
}

export const H264 = "-c:v libx264 -preset veryfast -crf 8 -pix_fmt yuv420p";

export async function readAll(source: Source, options?: Parameters<typeof readFrames>[1]) {
  const frames = [];
  for await (const frame of readFrames(source, options)) frames.push(frame);
  return frames;
}

export function psnr(a: Frame, b: Frame) {
  if (a.width !== b.width || a.height !== b.height) return Number.NaN;
  const squares = a.data.reduce((sum, value, i) => sum + (value - b.data[i]) ** 2, 0);
  return 10 * Math.log10((255 ** 2 * a.data.length) / squares);
}

/** NaN, which passes no bound, if the clips differ in size or length. */
export function worstPsnr(a: Frame[], b: Frame[]) {
  return a.length === b.length ? Math.min(...a.map((frame, i) => psnr(frame, b[i]))) : Number.NaN;
}

/** This process's running ffmpegs, where the system lists them. */
export function childProcesses() {
  if (process.platform !== "linux") return [];
  return readdirSync("/proc").filter((pid) => {
    try {
      return new RegExp(`\\(ffmpeg\\) . ${process.pid} `).test(readFileSync(`/proc/${pid}/stat`, "utf8"));
    } catch {
      return false;
    }
  });
}
