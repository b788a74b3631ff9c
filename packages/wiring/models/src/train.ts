import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError, mergeSettings, type Progress, type SettingsLayer, settingsFromAssignments } from "@reverie/base";
import { readPreset } from "@reverie/base/node";
import { isModelFolder } from "@reverie/checkpoint";
import type { Tokenizer } from "@reverie/contracts";
import type { SettingsOptions, TrainOptions, TrainResult } from "@reverie/train";
import { checkRun, holdRun, removeRun } from "@reverie/train/node";
import { isNpy, type ReadOptions } from "./footage.js";
import type { Plan, PredictorKind, PredictorModel } from "./kind.js";
import { disposeAll, loadPredictor, loadTokenizer, TOKENIZER_FOLDER } from "./load.js";
import { locateModel } from "./locate.js";
import { DEFAULT_PRESET, type FirstStage, planFirstStage, translated } from "./presets.js";
import { oneStageKind, predictorKind, predictors } from "./table.js";

/** The share of a timed run that checking the footage before the first stage may take. */
const CHECKING = 0.03;

export interface TrainModelOptions extends Omit<TrainOptions, "init">, ReadOptions {
  /** A video, an image, a folder of either, a packed dataset, `synth:WORLD`, or for a prior .npy codes. */
  readonly data: string;
  /** A preset's name, or a YAML or JSON file like one. Default "tiny". */
  readonly config?: string;
  /** Changes to it, as `key=value`. Those under `tokenizer.` reach a tokenizer that is trained first. */
  readonly set?: readonly string[];
  readonly batch?: number;
  readonly accumulate?: number;
  /** For a predictor: a model's name or a .js module. Without one, a tokenizer is trained first. */
  readonly tokenizer?: string;
  /** A model to fine-tune. */
  readonly init?: string;
}

export interface TrainModelResult extends TrainResult {
  /** The first stage, if this call had one. If that was interrupted, the other fields repeat it. */
  readonly tokenizer?: TrainResult;
  /** For a kind that has stages of its own: those before the last, by name. */
  readonly earlier?: Readonly<Record<string, TrainResult>>;
}

type Started = TrainModelOptions & { readonly startedAt: number };

const asOptions = ({ value, source }: SettingsLayer): SettingsOptions => ({ settings: value, settingsSource: source });

/** Both stages meet the same footage, and would say the same of it. */
function onceEach(onNote: TrainOptions["onNote"]): TrainOptions["onNote"] {
  const said = new Set<string>();
  return (note) => {
    if (!said.has(note)) onNote?.(note);
    said.add(note);
  };
}

/** Trains a model of any kind into a run folder. Whatever is wrong with the input is refused before the first step. */
export async function trainModel(kind: string, given: TrainModelOptions): Promise<TrainModelResult> {
  const { startedAt = Date.now() } = given;
  const init = given.init === undefined ? undefined : await locateModel(given.init, given);
  const options = { ...given, init, startedAt, onNote: onceEach(given.onNote) };
  return holdRun(options, () => trainHeld(kind, options));
}

async function trainHeld(kind: string, options: Started): Promise<TrainModelResult> {
  const { init, batch, accumulate } = options;
  const set = settingsFromAssignments(options.set ?? []);
  const flags = { value: { training: { batch, accumulate } }, source: "--batch and --accumulate" };
  const changes = mergeSettings(set, flags);
  if (!predictors.has(kind)) {
    return finished((await oneStageKind(kind)).train({ ...options, ...asOptions(changes) }));
  }
  const row = await predictorKind(kind);
  if (init === undefined && options.tokenizer === undefined && !isNpy(options.data)) {
    return bothStages(row, mergeSettings({ ...flags, value: { tokenizer: flags.value } }, changes), options);
  }
  if ("tokenizer" in set.value) {
    throw new InputError(
      "--set tokenizer.KEY is for a tokenizer that the run trains, and it trains none; leave it out",
    );
  }
  const { signal, onProgress, onNote, tokenizer: name } = options;
  const task = { signal, onProgress, onNote };
  // An original's checkpoint may need its file of settings, which is then the run's too.
  const config = row.translate && /[./\\]/.test(options.config ?? "") ? options.config : undefined;
  const initial =
    init === undefined ? undefined : await loadPredictor(init, { ...task, kind, config, tokenizer: name });
  const tokenizer = initial || name === undefined ? initial?.tokenizer : await loadTokenizer(name, task);
  return secondStage(row, changes, options, tokenizer, initial);
}

async function finished(
  training: Promise<TrainResult & { model: { dispose(): Promise<void> } }>,
): Promise<TrainResult> {
  const { model, ...result } = await training;
  await model.dispose();
  return result;
}

async function secondStage(
  row: PredictorKind,
  changes: SettingsLayer,
  options: Started,
  tokenizer?: Tokenizer,
  init?: PredictorModel,
): Promise<TrainResult> {
  try {
    return await finished(row.train({ ...options, ...asOptions(changes), tokenizer, init }));
  } finally {
    await (init ? disposeAll(init) : tokenizer?.dispose?.());
  }
}

async function bothStages(row: PredictorKind, changes: SettingsLayer, options: Started): Promise<TrainModelResult> {
  const { out, minutes, signal } = options;
  const preset = translated(row, await readPreset(row.presets, options.config ?? DEFAULT_PRESET));
  const stage = await planFirstStage(row, preset, changes);
  const plan = await row.plan(mergeSettings(preset, changes));
  const folder = join(out, TOKENIZER_FOLDER);
  const resume = Boolean(options.resume) || options.resumeStep !== undefined;
  const firstMinutes = minutes && minutes * plan.tokenizerShare;

  let first: TrainResult | undefined;
  // Once the prior has begun to learn its codes, the tokenizer stays as it is, whatever the totals are now.
  if (!(resume && (await isModelFolder(out)))) {
    const own = { out: folder, minutes: firstMinutes, resume, resumeStep: undefined, stopAt: undefined };
    await checkRun({ ...options, ...own });
    await rehearse(row, plan, stage, options);
    // An earlier prior must not outlive its tokenizer, or a resume would pair it with the new one.
    if (options.force && !resume) await removeRun(out);
    const onProgress = (progress: Progress): void =>
      options.onProgress?.({ ...progress, task: `tokenizer: ${progress.task}` });
    const forTokenizer = { config: stage.preset, window: plan.window, onProgress };
    first = await finished(stage.row.train({ ...options, ...own, ...forTokenizer }));
    if (signal?.aborted) return { ...first, status: "interrupted", tokenizer: first };
  }

  // Read back even when it was just trained, so that a resumed run sees the very same tokenizer.
  const tokenizer = await stage.row.load(folder, { signal });
  if (!isDeepStrictEqual(asJson(tokenizer.config), asJson(stage.untrained.config))) {
    throw new InputError(`${out}: the run was started with another tokenizer; repeat its first command with --resume`);
  }
  const overrun = first && firstMinutes ? Math.max(0, first.seconds - 60 * firstMinutes) : 0;
  const time = { minutes: minutes && minutes * (1 - plan.tokenizerShare), startedAt: Date.now() - 1000 * overrun };
  return { ...(await secondStage(row, changes, { ...options, ...time }, tokenizer)), tokenizer: first };
}

const asJson = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

/** Builds the prior on the untrained tokenizer, to refuse now what would otherwise fail only after the first stage. */
async function rehearse(row: PredictorKind, plan: Plan, { untrained }: FirstStage, options: Started): Promise<void> {
  const budgetSeconds = options.minutes && options.minutes * 60 * CHECKING;
  const data = await row.openData(options.data, {
    ...options,
    budgetSeconds,
    tokenizer: untrained,
    frames: plan.window,
  });
  try {
    plan.create(untrained, data);
  } finally {
    await data.dispose?.();
  }
}
