// Jobs of two ranks under Open MPI, through the command line.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { processIsAlive } from "../packages/core/base/dist/node/index.js";
import { openModelFolder, readArrays } from "../packages/core/checkpoint/dist/index.js";
import { cliJson, runCli, startCli } from "./support/cli.js";
import { requiresAll, scratchFolder } from "./support/shared.js";

const lacksMpi = !requiresAll && Boolean(spawnSync("mpirun", ["--version"]).error);
const cwd = scratchFolder();

const quantizer = { bits: 4 };
const training = { batch: 2, rate: 1e-2, validateEvery: 10 };
const vqvae = { architecture: "video", width: 4, blocks: 1, stride: [1, 4, 4], window: 2, latentWidth: 4, quantizer };
writeFileSync(join(cwd, "vqvae.json"), JSON.stringify({ ...vqvae, training }));
const data = ["--data", "synth:balls", "--size", "16"];
const VQVAE = ["vqvae", "train", ...data, "--config", "vqvae.json"];
const GAN = ["gan", "train", "--data", "synth:shapes", "--size", "16", "--batch", "2"];

async function weightsIn(out: string) {
  const arrays = await readArrays((await openModelFolder(join(cwd, out))).weights);
  return new Map([...arrays].map(([name, array]) => [name, array.floats()]));
}

async function trained(out: string, ...args: string[]) {
  await cliJson([...args, "--out", out], { cwd });
  return weightsIn(out);
}

const largestGap = (a: Map<string, Float32Array>, b: Map<string, Float32Array>, skipped: RegExp) =>
  Math.max(
    ...[...a].flatMap(([name, values]) =>
      skipped.test(name) ? [] : [...values].map((x, i) => Math.abs(x - b.get(name)[i])),
    ),
  );

describe.skipIf(lacksMpi)("two ranks", () => {
  test.each([
    ["vqvae", VQVAE],
    ["gan", GAN],
  ])("train the %s as one does that accumulates two micro-batches", async (name, command) => {
    const steps = [...command, "--steps", "20"];
    const shared = await trained(`${name}-2`, ...steps, "--ranks", "2");
    // Running statistics are averaged over ranks, and follow the micro-batches one after another.
    const running = /running_|num_batches/;
    expect(largestGap(shared, await trained(`${name}-1`, ...steps, "--accumulate", "2"), running)).toBeLessThan(1e-5);
    expect(largestGap(shared, await trained(`${name}-half`, ...steps), running)).toBeGreaterThan(1e-3);
  });

  test("with --sync_batchnorm take the step of one rank with twice the batch", async () => {
    const sets = ["training.optimizer=sgd", "training.rate=0.01"].flatMap((set) => ["--set", set]);
    const step = [...VQVAE, "--init", "vqvae-1", "--steps", "1", ...sets];
    const whole = await trained("whole", ...step, "--batch", "4");
    const moved = largestGap(whole, await weightsIn("vqvae-1"), /running_|num_batches|codebook/);
    const gapOf = async (out: string, ...flags: string[]) =>
      largestGap(whole, await trained(out, ...step, "--gpus", "2", ...flags), /^$/);
    expect(await gapOf("synced", "--sync_batchnorm")).toBeLessThan(1e-3 * moved);
    expect(await gapOf("apart")).toBeGreaterThan(0.1 * moved);
  });

  test("end when one is killed, and one rank resumes their run", async () => {
    const run = [...VQVAE, "--out", "killed"];
    const job = startCli([...run, "--steps", "1000000", "--ranks", "2"], { cwd });
    await vi.waitUntil(() => existsSync(join(cwd, "killed", "model.safetensors")), { timeout: 120_000, interval: 200 });
    const childrenOf = (pid: unknown) =>
      execFileSync("pgrep", ["-P", String(pid)], { encoding: "utf8" })
        .trim()
        .split("\n");
    const ranks = childrenOf(childrenOf(job.child.pid)[0]).map(Number);
    process.kill(ranks[1], "SIGKILL");
    expect((await job.finished).status).not.toBe(0);
    await vi.waitUntil(() => !ranks.some(processIsAlive), { timeout: 60_000 });

    const saved = readdirSync(join(cwd, "killed", "checkpoints")).filter((name) => name.startsWith("step-"));
    const step = Math.max(...saved.map((name) => Number(/\d+/.exec(name)[0])));
    const { status, stderr } = await runCli([...run, "--steps", String(step + 1), "--resume"], { cwd });
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(new RegExp(`resuming from step ${step}[^]*ranks changed from 2 to 1`)),
    ]);
  });

  test("save when they are interrupted", async () => {
    const job = startCli([...VQVAE, "--out", "stopped", "--steps", "1000000", "--ranks", "2", "--json"], { cwd });
    await job.waitFor(/training {2}\d/);
    job.child.kill("SIGINT");
    const { status, stdout } = await job.finished;
    expect([status, JSON.parse(stdout).status]).toEqual([0, "interrupted"]);
  });

  test("report bad input once", async () => {
    const { status, stderr } = await runCli([...VQVAE, "--data", "gone.mp4", "--out", "none", "--ranks", "2"], { cwd });
    expect([status, stderr.match(/gone\.mp4/g)?.length]).toEqual([2, 1]);
  });

  test("score as one does", async () => {
    const score = ["videogpt", "eval", "--model", "checkpoints/videogpt", "--data", "synth:balls", "--limit", "48"];
    expect(await cliJson([...score, "--ranks", "2"], { cwd })).toEqual(await cliJson(score, { cwd }));
  });

  test("share the samples, and the leader writes them all", async () => {
    const sample = ["videogpt", "sample", "--model", "checkpoints/videogpt", "--frames", "1", "--count", "3"];
    const { files } = await cliJson([...sample, "--out", "sample", "--ranks", "2"], { cwd });
    expect(new Set(files.map((file) => readFileSync(join(cwd, file, "00000.png"), "hex"))).size).toBe(3);
  });
});
