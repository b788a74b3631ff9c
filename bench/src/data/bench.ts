import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { findFfmpeg } from "@reverie/media";
import { z } from "zod";
import { CLI, run } from "../timing.js";

const REPORT_PEAK = `data:text/javascript,process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))`;

const Trained = z.object({ step: z.int(), seconds: z.number(), waitSeconds: z.number() });

export interface Outcome {
  readonly result: unknown;
  readonly notes: readonly string[];
  /** Of Reverie's process with its threads, without ffmpeg's. */
  readonly peakMb: number;
}

export interface Training extends Outcome, z.infer<typeof Trained> {
  /** When the first step and the last one ended, in seconds of the run. */
  readonly first: number;
  readonly last: number;
}

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

/** Runs the real command line on one video, in a scratch folder. */
export class Bench {
  constructor(
    readonly video: string,
    private readonly folder: string,
    private readonly signal: AbortSignal,
  ) {}

  path(...parts: string[]): string {
    return join(this.folder, ...parts);
  }

  ffmpeg(...args: string[]): Promise<unknown> {
    return run(findFfmpeg(), ["-v", "error", "-y", ...args], { signal: this.signal });
  }

  /** The video played several times over, with its packets copied. */
  async repeated(times: number): Promise<string> {
    const path = this.path(`times-${times}.mp4`);
    await this.ffmpeg("-stream_loop", String(times - 1), "-i", this.video, "-map", "0:V:0", "-c", "copy", path);
    return path;
  }

  async reverie(...args: string[]): Promise<Outcome> {
    const { stdout, stderr } = await run(process.execPath, ["--import", REPORT_PEAK, CLI, ...args, "--json"], {
      env: { ...process.env, REVERIE_CACHE: this.path("cache") },
      signal: this.signal,
    });
    const kilobytes = Math.max(...[...stderr.matchAll(/^peak (\d+)/gm)].map(([, peak]) => Number(peak)));
    const notes = [...stderr.matchAll(/^note: (.*)/gm)].map(([, note]) => note);
    return { result: JSON.parse(stdout), notes, peakMb: Math.round((kilobytes * 1024) / 1e6) };
  }

  pack(input: string, name: string, ...flags: string[]): Promise<Outcome> {
    return this.reverie("data", "pack", input, "--out", this.path(name), "--force", ...flags);
  }

  /** The tiny VQ-VAE, whose steps are short and which reads pixels at each. */
  train(data: string, ...flags: string[]): Promise<Training> {
    return this.trainKind("vqvae", data, ...flags);
  }

  /** From an empty cache. */
  async trainKind(kind: string, data: string, ...flags: string[]): Promise<Training> {
    for (const folder of ["cache", "run"]) await rm(this.path(folder), { recursive: true, force: true });
    const outcome = await this.reverie(kind, "train", "--data", data, "--out", this.path("run"), ...flags);
    const times = await this.stepTimes("run");
    return { ...outcome, ...Trained.parse(outcome.result), first: times[0], last: times[times.length - 1] };
  }

  async stepTimes(...folder: string[]): Promise<number[]> {
    const rows = (await readFile(this.path(...folder, "metrics.jsonl"), "utf8")).split("\n");
    return rows.filter((row) => row.includes('"rate"')).map((row) => Number(JSON.parse(row).seconds));
  }
}
