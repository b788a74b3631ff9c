import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import {
  InputError,
  isLeader,
  mergeSettings,
  parseSettings,
  type SettingsLayer,
  settingsFromAssignments,
  suggest,
  type TaskOptions,
} from "@reverie/base";
import { readPreset, writeContents } from "@reverie/base/node";
import { z } from "zod";
import { evaluateSpeech } from "./evaluate.js";
import { translate } from "./original.js";
import { type Outcome, rowOf, writeSweepPlots } from "./plots/sweep.js";
import { requirePlotFolder } from "./plots/write.js";
import { PRESETS, SpeechPreset } from "./presets.js";
import { readSpeechPreset, type SpeechTrainOptions, trainSpeech } from "./train.js";

const SWEEPS = new URL("../../experiments/", import.meta.url);
const RESULTS_VERSION = 1;
/** Each experiment names a folder. */
const FOLDER_NAME = /^(?![. ])[^\\/:*?"<>|\p{Cc}]{1,100}(?<![. ])$/u;

/** The original's file, with `data` added. */
const ExperimentsFile = z.strictObject({
  experiments_path: z.string().optional(),
  results_path: z.string().optional(),
  configuration_path: z.string().default("tiny"),
  data: z.string().optional(),
  seed: z.union([z.int(), z.array(z.int()).min(1)], { error: "expected a whole number, or a list of them" }).default(0),
  experiments: z.record(z.string(), z.record(z.string(), z.unknown()).nullable()),
});

export interface ExperimentOptions
  extends TaskOptions,
    Pick<SpeechTrainOptions, "steps" | "minutes" | "force" | "start" | "end" | "strict" | "clips" | "seconds"> {
  /** These three replace the file's `data`, its `configuration_path`, and both of its folders. */
  readonly data?: string;
  readonly config?: string;
  readonly out?: string;
  /** Changes to every experiment, as `key=value`. */
  readonly set?: readonly string[];
  /** The names of the experiments to run. */
  readonly only?: readonly string[];
}

interface Planned extends Pick<Outcome, "name" | "experiment" | "seed"> {
  readonly config: SettingsLayer;
}

/** Reads the file and checks every run's settings, so that none fails hours in. */
export async function readSweep(
  file: string,
  options: ExperimentOptions,
): Promise<{ runs: Planned[]; data: string; folder: string; results: string }> {
  const { value, source } = await readPreset(SWEEPS, file);
  const sweep = parseSettings(ExperimentsFile, value, source);
  const beside = (path: string): string => {
    const near = resolve(dirname(file), path);
    return /[./\\]/.test(path) && existsSync(near) ? near : path;
  };
  const [data, folder] = [options.data ?? (sweep.data && beside(sweep.data)), options.out ?? sweep.experiments_path];
  if (!data) throw new InputError(`${file}: names no data; give --data`);
  if (!folder) throw new InputError(`${file}: has no experiments_path; give --out`);
  const names = Object.keys(sweep.experiments);
  if (names.length === 0) throw new InputError(`${file}: lists no experiments; add one, such as "baseline": {}`);
  const stranger = options.only?.find((name) => !names.includes(name));
  if (stranger) throw new InputError(`--only: ${file} has no experiment "${stranger}"; ${suggest(stranger, names)}`);

  const defaults = await readPreset(PRESETS, options.config ?? beside(sweep.configuration_path));
  const base = await readSpeechPreset(defaults, options);
  const changes = translate(settingsFromAssignments(options.set ?? []), options);
  const runs = names
    .filter((name) => options.only?.includes(name) ?? true)
    .flatMap((experiment) => {
      if (!FOLDER_NAME.test(experiment))
        throw new InputError(`${file}: "${experiment}" cannot name a folder; rename it`);
      const own = sweep.experiments[experiment] ?? {};
      // Two of the original's settings are read beside others, which the defaults may hold.
      const context = {
        ...("length" in own && { rate: base.value.rate }),
        ...(own.use_jitter === true && { jitter_probability: defaults.value.jitter_probability }),
      };
      const place: SettingsLayer["source"] = (path) =>
        typeof source === "string" ? source : source(["experiments", experiment, ...path]);
      const config = mergeSettings(base, translate({ value: { ...context, ...own }, source: place }, options), changes);
      parseSettings(SpeechPreset, config.value, config.source);
      const seeds = [...new Set([sweep.seed].flat())];
      return seeds.map((seed) => ({
        name: Array.isArray(sweep.seed) ? `${experiment}-seed${seed}` : experiment,
        experiment,
        seed,
        config,
      }));
    });
  return { runs, data, folder, results: (options.out ? undefined : sweep.results_path) ?? join(folder, "results") };
}

/**
 * Trains and scores each experiment of a file, or of a shipped sweep by its name, and plots them together.
 * Called again, it goes on where it stopped.
 */
export async function runExperiments(
  file: string,
  options: ExperimentOptions = {},
): Promise<{ status: string; runs: object[]; plots?: string }> {
  const { runs, data, folder, results } = await readSweep(file, options);
  if (isLeader()) await requirePlotFolder(results);
  const outcomes: Outcome[] = [];
  for (const [i, { config, ...run }] of runs.entries()) {
    const out = join(folder, run.name);
    const onProgress: TaskOptions["onProgress"] = (progress) =>
      options.onProgress?.({ ...progress, task: `${run.name} (${i + 1} of ${runs.length}): ${progress.task}` });
    const { model, status, step } = await trainSpeech({
      ...options,
      data,
      out,
      config,
      seed: run.seed,
      resume: !options.force,
      onProgress,
    });
    try {
      if (status === "interrupted") return { status, runs: outcomes.map(rowOf) };
      // Choosing among experiments is tuning, so the test split stays unseen.
      const plots = join(results, run.name);
      const scores = await evaluateSpeech(model, {
        ...options,
        data,
        split: "val",
        plots,
        run: out,
        onProgress,
        onNote: undefined,
      });
      outcomes.push({ ...run, out, step, size: model.codebooks[0], scores });
    } finally {
      await model.dispose();
    }
  }
  if (!isLeader()) return { status: "finished", runs: outcomes.map(rowOf) };
  const plots = await writeSweepPlots(results, outcomes);
  const stored = `${JSON.stringify({ version: RESULTS_VERSION, runs: outcomes }, undefined, 2)}\n`;
  await writeContents(join(results, "results.json"), stored);
  return { status: "finished", runs: outcomes.map(rowOf), plots };
}
