import { currentRanks, InputError, isRecord } from "@reverie/base";
import { runtimeSettings } from "@reverie/tensor";
import { z } from "zod";

/** JSON holds a number that is not finite as null. */
const Metrics = z.record(z.string(), z.number().catch(Number.NaN));

/** What a checkpoint holds besides arrays. */
export const RunState = z.object({
  step: z.int(),
  /** In all, and in the loop alone. */
  seconds: z.number(),
  loopSeconds: z.number(),
  /** What the last validation, preview and saving took. */
  costs: z.object({ validation: z.number(), preview: z.number(), saving: z.number() }),
  /** The minutes that the run has used up, if it has. */
  finishedMinutes: z.number().optional(),
  skipped: z.int(),
  microBatch: z.int(),
  threads: z.int(),
  ranks: z.int().default(1),
  identity: z.record(z.string(), z.string()),
  metrics: Metrics,
  validation: z.object({ step: z.int(), metrics: Metrics }).optional(),
  best: z.object({ step: z.int(), value: z.number() }).optional(),
  validationsSinceBest: z.int(),
  previews: z.array(z.object({ step: z.int(), title: z.string(), file: z.string(), width: z.number() })),
  notes: z.array(z.string()),
});
export type RunState = z.output<typeof RunState>;

export function freshState(microBatch: number): RunState {
  return {
    step: 0,
    seconds: 0,
    loopSeconds: 0,
    costs: { validation: 0, preview: 0, saving: 0 },
    skipped: 0,
    microBatch,
    threads: runtimeSettings().threads,
    ranks: currentRanks().size,
    identity: {},
    metrics: {},
    validationsSinceBest: 0,
    previews: [],
    notes: [],
  };
}

/** Settings that leave the course of the weights alone, or are meant to extend it. */
const FREE_TO_CHANGE = /(^|\.)training\.(steps|validateEvery|checkpoints|keep|memoryGb|recompute)$/;

/** Each value as JSON, by its dotted path. */
export function byPath(value: unknown, path = ""): Record<string, string> {
  if (!isRecord(value)) return value === undefined ? {} : { [path]: JSON.stringify(value) };
  const fields = Object.entries(value).map(([name, field]) => byPath(field, path ? `${path}.${name}` : name));
  return Object.fromEntries(fields.flatMap((field) => Object.entries(field)));
}

/** A setting that was added after a run began is missing from it, and off is what that run meant. */
const OFF = ["0", "false"];

export function requireSameRun(folder: string, before: RunState["identity"], now: RunState["identity"]): void {
  const changes = Object.keys({ ...before, ...now })
    .filter((path) => before[path] !== now[path] && !FREE_TO_CHANGE.test(path))
    .filter((path) => path in before || !OFF.includes(now[path]))
    .map((path) => `  ${path} was ${before[path] ?? "not set"}, and is now ${now[path] ?? "not set"}`);
  if (changes.length === 0) return;
  const remedy = "repeat its first command with --resume, or fine-tune it into another folder with --init";
  throw new InputError(
    [`${folder}: the run was started with other settings or data; ${remedy}`, ...changes].join("\n"),
  );
}
