// Steps a second of each model's `tiny` training, through the command line, without start-up and validation.
// node bench/dist/training.js [KIND…] [--ranks N] [--threads N] [--steps N] [--accumulate N]
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { z } from "zod";
import { CLI, rounded, run } from "./timing.js";

/** These steps compile, and fill the loader's queue. */
const WARM_UP = 10;

const MODELS: Readonly<Record<string, readonly string[]>> = {
  vqvae: ["synth:balls"],
  vqgan: ["synth:balls"],
  vae: ["synth:shapes"],
  videogpt: ["synth:balls", "--tokenizer", "checkpoints/videogpt"],
  pixelcnn: ["synth:balls", "--tokenizer", "checkpoints/videogpt"],
  river: ["synth:balls", "--tokenizer", "checkpoints/river"],
  yoda: ["synth:pucks", "--tokenizer", "checkpoints/yoda"],
  zwm: ["synth:layers"],
  caddy: ["synth:walker"],
  text2video: ["synth:shapes"],
  emu3: ["synth:shapes", "--tokenizer", "checkpoints/emu3"],
  emu3vq: ["synth:shapes"],
  speech: ["synth:vowels"],
  music: ["synth:tunes", "--set", "priorShare=0"],
  // The last stage is the one that is timed: the finest upsampler.
  jukebox: ["synth:tunes", "--tokenizer", "checkpoints/jukebox", "--set", "upsamplerTraining.validateEvery=1000"],
  gan: ["synth:shapes"],
};

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    ranks: { type: "string", default: "1" },
    threads: { type: "string", default: "2" },
    steps: { type: "string", default: "60" },
    accumulate: { type: "string", default: "1" },
  },
});

const verbOf = (kind: string): string[] => (kind === "emu3vq" ? ["emu3", "tokenizer"] : [kind]);

const Row = z.object({ step: z.number(), seconds: z.number() });
const steps = Number(flags.steps);
const folder = await mkdtemp(join(tmpdir(), "reverie-bench-"));
try {
  for (const kind of positionals.length > 0 ? positionals : Object.keys(MODELS)) {
    const out = join(folder, kind);
    const length = [
      "--steps",
      flags.steps,
      "--accumulate",
      flags.accumulate,
      "--set",
      `training.validateEvery=${steps}`,
    ];
    const machine = ["--ranks", flags.ranks, "--threads", flags.threads];
    await run(process.execPath, [
      CLI,
      ...verbOf(kind),
      "train",
      "--out",
      out,
      "--data",
      ...MODELS[kind],
      ...length,
      ...machine,
    ]);
    const lines = (await readFile(join(out, "metrics.jsonl"), "utf8")).trim().split("\n");
    const rows = lines.map((line) => Row.parse(JSON.parse(line)));
    const [from, to] = [WARM_UP, steps].map((step) => rows.find((row) => row.step === step)?.seconds ?? Number.NaN);
    console.log(JSON.stringify({ kind, stepsPerSecond: rounded((steps - WARM_UP) / (to - from)), ...flags }));
  }
} finally {
  await rm(folder, { recursive: true, force: true });
}
