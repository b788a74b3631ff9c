import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseSettings } from "@reverie/base";
import { readSettings } from "@reverie/base/node";
import { command, group, main } from "@reverie/command";
import { renderClip, worldKey } from "@reverie/datasets";
import { runtimeSettings } from "@reverie/tensor";
import { factual, Zwm } from "@reverie/zwm";
import { evaluateZwm, trainZwm, ZwmPreset } from "@reverie/zwm/node";
import { z } from "zod";
import { inRepository, rounded, run } from "./timing.js";

const Errors = z.object({
  endPointError: z.array(z.object({ group: z.string(), pixels: z.number(), noMotion: z.number() })),
});

async function timed<T>(work: () => Promise<T>): Promise<{ result: T; seconds: number }> {
  const start = performance.now();
  return { result: await work(), seconds: rounded((performance.now() - start) / 1000) };
}

const peakGb = (): number => rounded((process.resourceUsage().maxRSS * 1024) / 1e9);

const recipes = command({
  summary: "Time and score each flow recipe on 50 points of pairs of the layers world",
  options: z.strictObject({
    model: z.string().default(inRepository("checkpoints/zwm")).describe("A ZWM of the layers world"),
    pairs: z.int().positive().default(10).describe("Pairs to average over"),
  }),
  async run({ model: folder, pairs }) {
    const model = await Zwm.load(folder);
    const rows = [];
    for (const recipe of ["published", "fast", "derivative"] as const) {
      const options = { task: "flow", data: "synth:layers", recipe } as const;
      // Compiling is left out of the time.
      await evaluateZwm(model, { ...options, limit: 1 });
      const { result, seconds } = await timed(() => evaluateZwm(model, { ...options, limit: pairs, points: 50 }));
      const { endPointError } = Errors.parse(result);
      const errors = Object.fromEntries(endPointError.map(({ group, pixels }) => [group, rounded(pixels)]));
      rows.push({
        recipe,
        secondsEachPair: rounded(seconds / pairs),
        ...errors,
        noMotion: endPointError.at(-1)?.noMotion,
      });
    }
    return rows;
  },
});

const Job = z.enum(["170m", "1b", "smoke"]);

/** Each part of a job has a process of its own, so that the peak memory is that part's alone. */
const part = command({
  summary: "One part of a job of `sizes`",
  options: z.strictObject({ job: Job, step: z.enum(["write", "measure"]), folder: z.string() }),
  async run({ job, step, folder }) {
    if (job === "smoke") {
      const times: number[] = [];
      const onProgress = ({ task, done }: { task: string; done: number }): void => {
        if (task === "training") times[done] ??= performance.now();
      };
      const { step: steps } = await trainZwm({ data: "synth:layers", config: job, out: folder, onProgress });
      return { stepSeconds: rounded((times[steps] - times[1]) / 1000 / (steps - 1)), peakGb: peakGb() };
    }
    if (step === "write") {
      const { value, source } = await readSettings(inRepository(`configs/zwm/${job}.yaml`));
      const { data, training, ...settings } = parseSettings(ZwmPreset, value, source);
      return new Zwm(settings).save(folder);
    }
    const { result: model, seconds: loadSeconds } = await timed(() => Zwm.load(folder));
    const { size, pixels } = renderClip("layers", worldKey(0, "test", 0), { frames: 1, size: model.config.resolution });
    const frame = { width: size, height: size, data: pixels };
    const predict = async (): Promise<number> => (await timed(() => factual(model, frame, frame))).seconds;
    return { loadSeconds, firstSeconds: await predict(), nextSeconds: await predict(), peakGb: peakGb() };
  },
});

const sizes = command({
  summary: "Time the papers' models with random weights: 170M and 1B predicting, and the smoke preset training",
  options: z.strictObject({ job: z.array(Job).default(Job.options).describe("Which to run") }),
  async run({ job: jobs }) {
    const rows = [];
    for (const job of jobs) {
      const folder = await mkdtemp(join(tmpdir(), "reverie-zwm-"));
      const flags = ["part", "--job", job, "--folder", folder, "--json", "--threads", `${runtimeSettings().threads}`];
      const runPart = (step: string) =>
        run(process.execPath, [fileURLToPath(import.meta.url), ...flags, "--step", step]);
      try {
        if (job !== "smoke") await runPart("write");
        rows.push({ job, ...JSON.parse((await runPart("measure")).stdout) });
      } finally {
        await rm(folder, { recursive: true, force: true });
      }
    }
    return rows;
  },
});

await main(group({ summary: "Measure ZWM", commands: { recipes, sizes, part } }), {
  name: "bench-zwm",
  version: "0.1.0",
});
