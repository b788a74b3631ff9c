import { join } from "node:path";
import { alone, currentRanks, fromRank, InputError, isLeader } from "@reverie/base";
import { requireDiskSpace } from "@reverie/base/node";
import { runtimeSettings, variablesOf } from "@reverie/tensor";
import type { TrainOptions, TrainResult, TrainStatus } from "../options.js";
import type { Metrics, Recipe, Validation } from "../recipe.js";
import { followLeader } from "../shared.js";
import { Stepper } from "../step.js";
import { Batches } from "./batches.js";
import { checkRun, requireOwnFolder, resumes } from "./check.js";
import { type Checkpoint, findCheckpoint } from "./checkpoints.js";
import { BEST_FOLDER, clearRunLeftovers, REPORT_FILE, removeAfter, removeBest, removeRun } from "./files.js";
import { follow, order, sharedState } from "./follow.js";
import { withinStepLimit } from "./limit.js";
import { lockRun } from "./lock.js";
import { Loop } from "./loop.js";
import { Run, trainingKey } from "./run.js";
import { byPath, freshState, requireSameRun } from "./state.js";
import { upload, wantsUpload } from "./wandb.js";
import { loadInitial } from "./weights.js";

/** Trains a recipe's model into a run folder. An abort saves and returns, so check the result's `status`. */
export async function train<Batch>(recipe: Recipe<Batch>, given: TrainOptions): Promise<TrainResult> {
  const { startedAt = Date.now() } = given;
  given.signal?.throwIfAborted();
  const stepper = new Stepper(recipe);
  if (!recipe.validation && (given.patience !== undefined || stepper.settings.keep === "best")) {
    throw new InputError("this model has no validation to judge by; leave out --patience and training.keep");
  }
  await checkRun(given);
  const options = withinStepLimit({ ...given, startedAt }, stepper.settings.steps);
  const batches = new Batches(recipe, stepper, trainingKey(options).fold("batches"));
  try {
    return await (isLeader() ? lead(recipe, stepper, batches, options) : follow(recipe, stepper, batches, options));
  } finally {
    await batches.dispose();
    await stepper.dispose();
  }
}

async function lead<Batch>(
  recipe: Recipe<Batch>,
  stepper: Stepper<Batch>,
  batches: Batches<Batch>,
  options: TrainOptions,
): Promise<TrainResult> {
  const uploads = await wantsUpload(options);
  const lock = await lockRun(options.out);
  try {
    // Another run may have come and gone before the lock was ours.
    await requireOwnFolder(options);
    clearRunLeftovers(options.out);
    const identity = byPath({ ...recipe.identity, training: stepper.settings, seed: options.seed ?? 0 });
    const checkpoint = resumes(options) ? await findCheckpoint(options) : undefined;
    if (checkpoint) requireSameRun(options.out, checkpoint.state.identity, identity);
    const state = { ...(checkpoint?.state ?? freshState(stepper.settings.batch)), identity };
    const run = new Run(recipe, options, stepper, state);
    state.microBatch = await batches.fit(await fromRank(0, () => state.microBatch), (note) => run.note(note));
    await batches.source(state.microBatch);
    await alone(() => (checkpoint ? resume(run, checkpoint) : begin(run, batches)));
    await followLeader(sharedState(recipe, stepper));
    noteRanks(run);
    run.clock.tick();
    const result = resultOf(run, await new Loop(run, batches).complete(), batches.waitSeconds);
    await order({ result });
    await followLeader(variablesOf(recipe.model).values());
    if (uploads) await upload(options);
    return result;
  } finally {
    await lock.release();
  }
}

function noteRanks<Batch>(run: Run<Batch>): void {
  const [{ size }, { state }, { batch, accumulate }] = [currentRanks(), run, run.stepper.settings];
  const samples = `a step takes ${size * batch * accumulate} samples`;
  if (size !== state.ranks) run.note(`ranks changed from ${state.ranks} to ${size}, so now ${samples}`);
  else if (size > 1) run.options.onNote?.(`training on ${size} ranks, so ${samples}`);
  state.ranks = size;
}

/** Whatever can be refused is refused before an earlier run is removed. */
async function begin<Batch>(run: Run<Batch>, batches: Batches<Batch>): Promise<void> {
  const { recipe, options, state } = run;
  await loadInitial(recipe.model, options);
  const sizes = [...run.weights.arrays().values()].map(({ shape }) => shape.reduce((a, b) => a * b, 4));
  // A new checkpoint is written before the oldest is removed.
  const bytes = sizes.reduce((a, b) => a + b) * (run.stepper.settings.checkpoints + 1);
  await requireDiskSpace(options.out, bytes, "free some space, or lower training.checkpoints");
  if (options.init === undefined) {
    await recipe.start?.(await batches.source(state.microBatch), {
      key: run.key.fold("start"),
      batchSize: state.microBatch,
    });
  }
  options.signal?.throwIfAborted();
  await removeRun(options.out);
  if (resumes(options)) options.onNote?.(`${options.out} has no checkpoint yet, so the run starts from the beginning`);
}

async function resume<Batch>(run: Run<Batch>, checkpoint: Checkpoint): Promise<void> {
  const { options, state, clock } = run;
  const { out } = options;
  const { totalSteps = Infinity } = clock;
  if (totalSteps < state.step) {
    throw new InputError(`${out}: the run is at step ${state.step}, past the total of ${totalSteps}; raise --steps`);
  }
  await run.weights.load(checkpoint);
  run.savedStep = state.step;
  const { threads } = runtimeSettings();
  if (threads !== state.threads) {
    run.note(`threads changed from ${state.threads} to ${threads}, so the result may differ in its last bits`);
    state.threads = threads;
  }
  await removeAfter(out, state.step);
  await run.log.rewind(state.step);
  if (!state.best) await removeBest(out);
  await run.weights.publish(state);
  const isOver = clock.isOver();
  options.onNote?.(isOver ? `${out} is complete; a larger total extends it` : `resuming from step ${state.step}`);
}

function unbeatenBy(value: number, { metric, goal, baselines }: Validation): Metrics | undefined {
  const holds = (baseline: number): boolean => (goal === "max" ? baseline >= value : baseline <= value);
  const unbeaten = Object.entries(baselines?.[metric] ?? {}).filter(([, baseline]) => holds(baseline));
  return unbeaten.length > 0 ? Object.fromEntries(unbeaten) : undefined;
}

function resultOf<Batch>(
  { options, recipe, state, clock }: Run<Batch>,
  status: TrainStatus,
  waitSeconds: number,
): TrainResult {
  clock.tick();
  const { out: folder } = options;
  const { step, seconds, skipped, metrics, validation } = state;
  const metric = recipe.validation?.metric ?? "";
  const best = state.best && { ...state.best, metric, folder: join(folder, BEST_FOLDER) };
  const report = join(folder, REPORT_FILE);
  return {
    status,
    folder,
    report,
    step,
    seconds,
    waitSeconds,
    skipped,
    metrics,
    validation: validation?.metrics,
    unbeaten: best && recipe.validation && unbeatenBy(best.value, recipe.validation),
    best,
  };
}
