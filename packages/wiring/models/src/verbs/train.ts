import { type Alias, type Command, type CommandContext, renderResult } from "@reverie/command";
import { z } from "zod";
import type { TrainModelOptions, TrainModelResult } from "../train.js";
import { data, footage, loop, path, set, soundData, soundPart } from "./options.js";
import { withProfile } from "./profile.js";

const Common = z.strictObject({
  data,
  out: path("DIR", "Run folder to write"),
  config: path("PRESET|FILE", "A preset's name, or a YAML or JSON file (default: tiny)").optional(),
  set,
  init: path("MODEL", "Fine-tune this model: its weights and settings, with a fresh optimizer").optional(),
  ...loop,
});

const TrainOptions = Common.extend(footage);

const tokenizer = path("DIR", "A trained tokenizer, or your own as a .js module (default: train one first)").optional();

export const PredictorOptions = TrainOptions.extend({ tokenizer });

export type TrainAliases<More extends string = never> = Readonly<
  Record<string, Alias<keyof typeof TrainOptions.shape | More>>
>;

/** A count, or a list such as 0,1. With none, or with -1 for all, there is one process. */
export const GPUS: Alias<"ranks"> = {
  to: "ranks",
  convert: ([given]) => {
    if (given.includes(",")) return String(given.split(",").filter((id) => id.trim()).length);
    return Number(given) < 1 ? "1" : given;
  },
};

/** The flags of PyTorch Lightning's trainer, which several of the originals take. */
export const LIGHTNING_ALIASES: TrainAliases = {
  max_steps: "steps",
  default_root_dir: "out",
  accumulate_grad_batches: "accumulate",
  gradient_clip_val: { set: "training.clip" },
  gpus: GPUS,
  num_workers: { ignored: "footage is decoded on all cores" },
  precision: { ignored: "training is in float32" },
  amp_level: { ignored: "training is in float32" },
  sync_batchnorm: { takes: "nothing", set: "training.syncBatchNorm" },
  progress_bar_refresh_rate: { ignored: "progress is always shown" },
};

/** Tells how to go on with a run that has not reached its end, or has learnt less than a trivial method knows. */
export function noteOutcome({ status, best, unbeaten }: TrainModelResult, { onNote }: CommandContext): void {
  if (status === "paused" || status === "interrupted") {
    onNote("saved; to go on, repeat this command with --resume");
  } else if (best && unbeaten) {
    const scores = `its best ${best.metric} is ${renderResult(best.value)}, against ${renderResult(Object.values(unbeaten))}`;
    const names = Object.keys(unbeaten).join(" or ");
    onNote(`the model does not beat the baseline (${names}) yet: ${scores}; --resume with a larger total trains on`);
  }
}

export async function train(
  kind: string,
  options: TrainModelOptions,
  context: CommandContext,
): Promise<TrainModelResult> {
  // Minutes are the user's: they count from the start of the process.
  const startedAt = performance.timeOrigin;
  const { trainModel } = await import("../train.js");
  const result = await trainModel(kind, { ...options, ...context, startedAt });
  noteOutcome(result, context);
  return result;
}

/** What people need of a result. JSON holds the rest. */
export function renderTraining(whole: TrainModelResult): string {
  const { tokenizer, earlier, skipped, metrics, waitSeconds, unbeaten, ...result } = whole;
  const stages = Object.entries({ ...(tokenizer && { tokenizer }), ...earlier }).map(
    ([name, { step, validation, report }]) => [name, { step, ...validation, report }],
  );
  return renderResult({ ...result, loss: metrics.loss, skipped: skipped || undefined, ...Object.fromEntries(stages) });
}

export function trainVerb(
  kind: string,
  summary: string,
  options: z.ZodObject<typeof Common.shape>,
  aliases: Command["aliases"] = {},
): Command {
  const run = (flags: z.output<typeof Common>, context: CommandContext): Promise<TrainModelResult> =>
    train(kind, flags, context);
  return withProfile({ summary, options, positionals: [], aliases, run, render: renderTraining });
}

/** For a kind that needs no other model. */
export function trainCommand(kind: string, aliases?: TrainAliases): Command {
  return trainVerb(kind, "Train on footage", TrainOptions, aliases);
}

export function trainPredictorCommand(kind: string, aliases?: TrainAliases<"tokenizer">): Command {
  return trainVerb(kind, "Train on footage, starting with a tokenizer if none is given", PredictorOptions, aliases);
}

export function trainSoundCommand(kind: string): Command {
  return trainVerb(kind, "Train on sound", Common.extend({ data: soundData, ...soundPart }));
}

/** For a model of sound that has a tokenizer and priors over its codes. */
export function trainSoundPriorCommand(kind: string): Command {
  const kept = path("DIR", "Keep this model's tokenizer, and train only what comes after it").optional();
  const options = Common.extend({ data: soundData, tokenizer: kept, ...soundPart });
  return trainVerb(kind, "Train on sound, starting with a tokenizer if none is given", options);
}
