import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { command, main } from "@reverie/command";
import { z } from "zod";
import { CLI, median, run } from "./timing.js";

const REPEATS = 3;

/** From the start of the process to its end. */
async function timeNode(args: readonly string[]): Promise<{ ms: number; output: string }> {
  const times: number[] = [];
  let output = "";
  for (let i = 0; i < REPEATS; i++) {
    const start = performance.now();
    output = (await run(process.execPath, args)).stdout;
    times.push(performance.now() - start);
  }
  return { ms: Math.round(median(times)), output };
}

async function timeHelp(words: readonly string[]): Promise<{ page: string; ms: number }[]> {
  const { ms, output } = await timeNode([CLI, ...words, "--help"]);
  const pages = [{ page: ["reverie", ...words].join(" "), ms }];
  for (const [, word] of (output.split("Commands:")[1] ?? "").matchAll(/^ {2}(\S+)/gm)) {
    pages.push(...(await timeHelp([...words, word])));
  }
  return pages;
}

async function timeFirstFrame(model: string): Promise<number> {
  const folder = await mkdtemp(join(tmpdir(), "reverie-startup-"));
  try {
    const flags = ["--model", model, "--from", "synth:balls", "--frames", "1", "--force"];
    return (await timeNode([CLI, "videogpt", "sample", ...flags, "--out", join(folder, "frames")])).ms;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

const startup = command({
  summary: "Time every help page, and a model's first frame",
  options: z.strictObject({ model: z.string().default("checkpoints/videogpt").describe("A VideoGPT of the balls") }),
  async run({ model }) {
    const pages = (await timeHelp([])).sort((a, b) => b.ms - a.ms);
    return {
      emptyNodeMs: (await timeNode(["--eval", "0"])).ms,
      helpPages: pages.length,
      medianHelpMs: median(pages.map(({ ms }) => ms)),
      slowestHelp: pages.slice(0, 3),
      firstFrameMs: await timeFirstFrame(model),
    };
  },
});

await main(startup, { name: "node bench/dist/startup.js", version: "0.1.0" });
