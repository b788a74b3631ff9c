import { link, mkdir } from "node:fs/promises";
import { probeMedia } from "@reverie/media";
import { median, rounded } from "../timing.js";
import { type Bench, secondsOf } from "./bench.js";

const SIZE = "64";
const SCALING = `crop='min(iw,ih)':'min(iw,ih)',scale=${SIZE}:${SIZE}`;
const HOURS = 3;
const MINUTES = 0.5;

/** Whole commands, start-up included, in turns with an ffmpeg that throws its frames away. */
export async function packing(bench: Bench): Promise<object[]> {
  const rows: object[] = [];
  for (const [times, rounds] of [
    [1, 5],
    [10, 1],
  ]) {
    const video = await bench.repeated(times);
    const [theirs, ours]: number[][] = [[], []];
    for (let round = 0; round < rounds; round++) {
      theirs.push(
        await secondsOf(() => bench.ffmpeg("-i", video, "-vf", SCALING, "-pix_fmt", "rgb24", "-f", "null", "-")),
      );
      ours.push(await secondsOf(() => bench.pack(video, "timed.h5", "--size", SIZE)));
    }
    const [ffmpegSeconds, packSeconds] = [median(theirs), median(ours)];
    rows.push({ times, ffmpegSeconds, packSeconds, ratio: rounded(packSeconds / ffmpegSeconds) });
  }
  return rows;
}

export async function memory(bench: Bench): Promise<object[]> {
  const peaks: number[][] = [];
  for (const times of [1, 10]) {
    const video = await bench.repeated(times);
    const outcomes = [
      await bench.pack(video, "memory.h5", "--size", SIZE),
      await bench.train(video, "--steps", "30"),
      await bench.train(bench.path("memory.h5"), "--steps", "30"),
    ];
    peaks.push(outcomes.map(({ peakMb }) => peakMb));
  }
  return ["pack", "train on the video", "train on the packed file"].map((job, i) => {
    const [onceMb, tenfoldMb] = [peaks[0][i], peaks[1][i]];
    return { job, onceMb, tenfoldMb, ratio: rounded(tenfoldMb / onceMb) };
  });
}

export async function waiting(bench: Bench): Promise<object[]> {
  await bench.pack(bench.video, "waiting.h5", "--size", SIZE);
  await bench.pack(bench.path("waiting.h5"), "shards", "--layout", "river");
  const sources = {
    video: bench.video,
    "packed file": bench.path("waiting.h5"),
    "RIVER shards": bench.path("shards"),
    "synthetic world": "synth:balls",
  };
  const rows: object[] = [];
  for (const [data, path] of Object.entries(sources)) {
    const { step, first, last, waitSeconds } = await bench.train(path, "--steps", "150");
    const stepMs = rounded((1000 * (last - first)) / (step - 1));
    rows.push({ data, stepMs, waitPercent: rounded((100 * waitSeconds) / (last - first)) });
  }
  return rows;
}

/** Everything up to the end of the first step counts as preparation, compiling included. */
export async function preparation(bench: Bench): Promise<object[]> {
  const copies = Math.ceil((HOURS * 3600) / (await probeMedia(bench.video)).duration);
  const one = await bench.repeated(1);
  await mkdir(bench.path("clips"));
  for (let copy = 0; copy < copies; copy++) await link(one, bench.path("clips", `${copy}.mp4`));
  const sources = { "one file": await bench.repeated(copies), [`${copies} files`]: bench.path("clips") };
  const rows: object[] = [];
  for (const [data, path] of Object.entries(sources)) {
    const { first, seconds, notes } = await bench.train(path, "--minutes", String(MINUTES));
    const used = /using (.*)/.exec(notes.join("\n"))?.[1];
    rows.push({
      data,
      hours: HOURS,
      seconds: rounded(seconds),
      percent: rounded((100 * first) / (60 * MINUTES)),
      used,
    });
  }
  return rows;
}
