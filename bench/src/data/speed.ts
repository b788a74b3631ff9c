import { link, mkdir, writeFile } from "node:fs/promises";
import { probeMedia } from "@reverie/media";
import { median, rounded } from "../timing.js";
import { type Bench, secondsOf } from "./bench.js";

const SIZE = "64";
const SCALING = `crop='min(iw,ih)':'min(iw,ih)',scale=${SIZE}:${SIZE}`;
const HOURS = 3;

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

/** A narrow, deep VQ-VAE, whose memory is mostly activations. */
const DEEP = {
  architecture: "video",
  width: 16,
  blocks: 8,
  attention: false,
  stride: [2, 2, 2],
  window: 8,
  latentWidth: 8,
  quantizer: { size: 16 },
  data: { size: 64 },
  training: { batch: 32 },
};

export async function activations(bench: Bench): Promise<object[]> {
  await writeFile(bench.path("deep.json"), JSON.stringify(DEEP));
  const rows: object[] = [];
  for (const setting of ["recompute=false", "recompute=true", "memoryGb=0.3"]) {
    const flags = ["--end", "10", "--steps", "2", "--config", bench.path("deep.json"), "--set", `training.${setting}`];
    const { peakMb, notes } = await bench.train(bench.video, ...flags);
    rows.push({ setting, peakMb, split: /each step sums (.*)/.exec(notes.join("\n"))?.[1] });
  }
  return rows;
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
  const runs = [
    { kind: "vqvae", minutes: 0.5, data: `${copies} files`, path: bench.path("clips") },
    { kind: "videogpt", minutes: 1.5, data: "one file", path: await bench.repeated(copies) },
  ];
  const rows: object[] = [];
  for (const { path, ...row } of runs) {
    const { first, notes } = await bench.trainKind(row.kind, path, "--minutes", String(row.minutes));
    const [firstStage] = row.kind === "videogpt" ? await bench.stepTimes("run", "tokenizer") : [0];
    const used = notes.flatMap((note) => /time limit, (.*)/.exec(note)?.[1] ?? []);
    rows.push({ ...row, hours: HOURS, percent: rounded((100 * (firstStage + first)) / (60 * row.minutes)), used });
  }
  return rows;
}
