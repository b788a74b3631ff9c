import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openSafetensors, readArrays } from "@reverie/checkpoint";
import { command, group, main } from "@reverie/command";
import { configureRuntime, type Executor } from "@reverie/tensor";
import { openDevice } from "@reverie/tensor/node";
import { openInstalledTfjs } from "@reverie/tfjs/node";
import { z } from "zod";
import { auditKernels, withoutKernel } from "./kernels.js";
import { bundled, on, SUBJECTS, trainBriefly } from "./models.js";

const KINDS = Object.keys(SUBJECTS);
const TOLERANCES = { frames: 2e-3, loss: 1e-3, gradientNorm: 1e-3, update: 5e-2 };
/** Enough to pass the point where a discriminator or a later phase starts. */
const AUDITED_STEPS = 4;

const kinds = (all: string[]) => z.array(z.enum(KINDS)).default(all).describe("A kind of model");

async function eachKind<T>(
  names: readonly string[],
  work: (kind: string, scratch: string) => Promise<T>,
): Promise<T[]> {
  const scratch = await mkdtemp(join(tmpdir(), "reverie-devices-"));
  const rows: T[] = [];
  try {
    for (const kind of names) rows.push(await work(kind, scratch));
    return rows;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

async function weightsIn(folder: string): Promise<number[]> {
  const arrays = await readArrays((await openSafetensors(join(folder, "model.safetensors"))).arrays);
  return [...arrays.keys()].sort().flatMap((name) => Array.from(arrays.get(name)?.floats() ?? []));
}

const distance = (a: readonly number[], b: readonly number[]): number =>
  Math.sqrt(a.reduce((sum, x, i) => sum + (x - b[i]) ** 2, 0));

async function outcome(kind: string, init: string, out: string, executor: Executor | null) {
  const { data, sample } = SUBJECTS[kind];
  const frames = await on(executor, async () => sample?.(init, data));
  // The run's preview comes after its step, and is left to the CPU.
  const onProgress = ({ task }: { task: string }): void => {
    if (task === "training") configureRuntime({ executor: null });
  };
  const { metrics } = await on(executor, () => trainBriefly(kind, out, 1, { init, onProgress }));
  return { frames, metrics, weights: await weightsIn(join(out, kind)) };
}

async function compareKind(kind: string, scratch: string, executor: Executor) {
  const init = bundled(kind) ?? (await trainBriefly(kind, scratch, 1)).folder;
  const expected = await outcome(kind, init, join(scratch, "cpu"), null);
  const actual = await outcome(kind, init, join(scratch, "other"), executor);
  const worst = (metric: string): number => {
    const names = Object.keys(expected.metrics).filter((name) => name.split("/").at(-1) === metric);
    if (names.length === 0) return Number.NaN;
    return Math.max(
      ...names.map(
        (name) => Math.abs(actual.metrics[name] - expected.metrics[name]) / Math.abs(expected.metrics[name]),
      ),
    );
  };
  const errors = {
    frames:
      expected.frames?.reduce((most, x, i) => Math.max(most, Math.abs(x - (actual.frames?.[i] ?? Number.NaN))), 0) ?? 0,
    loss: worst("loss"),
    gradientNorm: worst("gradientNorm"),
    update: distance(actual.weights, expected.weights) / distance(await weightsIn(init), expected.weights),
  };
  const limits: Record<string, number> = TOLERANCES;
  const ok = Object.entries(errors).every(([name, error]) => error <= limits[name]);
  const shown = Object.fromEntries(Object.entries(errors).map(([name, error]) => [name, error.toExponential(1)]));
  return { kind, weights: bundled(kind) ? "bundled" : "fresh", ...shown, ...(!expected.frames && { frames: "" }), ok };
}

const compare = command({
  summary: "Sample each video model and take a training step on a device, beside the CPU",
  options: z.strictObject({
    on: z.string().default("webgpu").describe("webgpu, cuda, cuda:N or tfjs"),
    kind: kinds(KINDS.filter((kind) => SUBJECTS[kind].sample)),
  }),
  async run(options) {
    const executor = await (options.on === "tfjs" ? openInstalledTfjs() : openDevice(options.on, { strict: true }));
    const rows = await eachKind(options.kind, (kind, scratch) => compareKind(kind, scratch, executor));
    if (!rows.every(({ ok }) => ok)) process.exitCode = 1;
    return rows;
  },
});

const kernels = command({
  summary: "Look up every operator of each model's CUDA graphs in the runtime's table of kernels",
  options: z.strictObject({
    kind: kinds(KINDS),
    provider: z
      .boolean()
      .default(false)
      .describe("Also have the CUDA provider accept each graph, with no CPU to fall back on"),
  }),
  async run(options) {
    const others = await Promise.all(
      (options.provider ? [false, true] : []).map((half) => openDevice("cuda", { strict: true, half })),
    );
    return eachKind(options.kind, async (kind, scratch) => {
      const audit = await auditKernels(others);
      await on(audit.executor, async () => {
        const { folder } = await trainBriefly(kind, scratch, AUDITED_STEPS);
        await SUBJECTS[kind].sample?.(folder, SUBJECTS[kind].data);
      });
      const missing = withoutKernel(audit);
      if (missing.length > 0) process.exitCode = 1;
      return { kind, ...audit.counts, kernels: audit.uses.size, missing: missing.join(", ") || "none" };
    });
  },
});

await main(group({ summary: "Whole models on other devices", commands: { compare, kernels } }), {
  name: "node bench/dist/devices/main.js",
  version: "0.1.0",
});
