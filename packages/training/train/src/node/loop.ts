import { alone, messageOf } from "@reverie/base";
import type { TrainStatus } from "../options.js";
import { formatNumber } from "../report/text.js";
import { rateShare } from "../schedule.js";
import { restore, type Snapshot, takeSnapshot, withSnapshot } from "../snapshot.js";
import { changing, type StepResult } from "../step.js";
import type { Batches } from "./batches.js";
import { findCheckpoint } from "./checkpoints.js";
import { order, stepOptions } from "./follow.js";
import type { Run } from "./run.js";

const MOST_SKIPS_IN_A_ROW = 10;
const SKIPS_NOTED = 5;

function endOf<Batch>({ clock, state, options, firstStep }: Run<Batch>): TrainStatus | undefined {
  const { patience = Infinity, stopAt, signal } = options;
  if (clock.isOver()) return "finished";
  if (state.validationsSinceBest >= patience) return "stopped early";
  if (signal?.aborted) return "interrupted";
  // A pause that was already made is over, so that the first command can be repeated as it was.
  return state.step === stopAt && state.step > firstStep ? "paused" : undefined;
}

/** Takes steps until the run ends, and saves it however it ends. */
export class Loop<Batch> {
  readonly #run: Run<Batch>;
  readonly #batches: Batches<Batch>;
  #skipsInARow = 0;
  /** Takes the last step that was finite again. */
  #repeatGoodStep?: () => Promise<StepResult>;
  /** The weights to fall back on until there is a checkpoint. */
  #initial?: Snapshot;

  constructor(run: Run<Batch>, batches: Batches<Batch>) {
    this.#run = run;
    this.#batches = batches;
  }

  async complete(): Promise<TrainStatus> {
    try {
      return await this.#complete();
    } catch (error) {
      const { savedStep, options } = this.#run;
      if (savedStep !== undefined && this.#skipsInARow === 0) {
        options.onNote?.(`${options.out} is saved at step ${savedStep}; --resume goes on from there`);
      }
      throw error;
    }
  }

  async #complete(): Promise<TrainStatus> {
    const run = this.#run;
    const { state, clock, options } = run;
    if (state.step === 0) this.#initial = await takeSnapshot(changing(run.recipe.model).values());
    // A run that was saved because a validation failed still owes it.
    if (state.step > 0 && clock.validationFallsOnStep()) await this.#orSave(() => alone(() => run.validate()));
    let status = endOf(run);
    while (!status) {
      const batches = await this.#load();
      if (batches) await this.#step(batches);
      if (this.#skipsInARow >= MOST_SKIPS_IN_A_ROW) throw await this.#giveUp();
      if (batches && !clock.isOver()) await alone(() => this.#chores());
      status = endOf(run);
    }
    if (this.#skipsInARow > 0 && status === "finished" && !(await this.#weightsAreGood())) throw await this.#giveUp();
    if (status === "finished") {
      state.finishedMinutes = options.minutes;
      await this.#orSave(() => alone(() => run.validate()));
    }
    await alone(() => run.preview());
    await run.save(status);
    await run.weights.settle(state);
    return status;
  }

  /** Undefined if an interruption reached the loader first. */
  #load(): Promise<Batch[] | undefined> {
    const { state, options } = this.#run;
    return this.#orSave(() =>
      this.#batches.forStep(state.step, state.microBatch).catch((error: unknown) => {
        if (options.signal?.aborted) return undefined;
        throw error;
      }),
    );
  }

  async #step(batches: readonly Batch[]): Promise<void> {
    const run = this.#run;
    const { state, clock, stepper } = run;
    const span = clock.span();
    const share = rateShare(stepper.settings, span);
    const next = { step: state.step, progress: span.from, rateShare: share };
    const take = (): Promise<StepResult> => stepper.run(batches, stepOptions(run.key, next));
    await order(next);
    const { metrics, skipped } = await take();
    state.step++;
    clock.stepped();
    if (skipped) {
      this.#skipsInARow++;
      if (++state.skipped <= SKIPS_NOTED) run.note(`step ${state.step} was skipped: a loss or gradient is not finite`);
    } else {
      [this.#skipsInARow, this.#repeatGoodStep, state.metrics] = [0, take, metrics];
    }
    await run.log.add(state.step, state.seconds, { ...metrics, rate: share * stepper.settings.rate }, skipped);
    this.#showProgress();
    run.pulse();
  }

  async #chores(): Promise<void> {
    const run = this.#run;
    const { clock } = run;
    const validates = clock.validationIsDue();
    if (validates) await this.#orSave(() => clock.timed("validation", () => run.validate()));
    // Weights that have just failed must not push good checkpoints out.
    const suspect = this.#skipsInARow > 0 || (validates && !Number.isFinite(this.#score() ?? 0));
    if (suspect || endOf(run) || !(validates || clock.savingIsDue())) return;
    if (clock.previewIsDue()) await clock.timed("preview", () => run.preview());
    await clock.timed("saving", () => run.save("in progress"));
    this.#initial = undefined;
  }

  /** Data that vanishes, say, costs none of the steps so far. */
  async #orSave<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      const run = this.#run;
      const { step } = run.state;
      if (step > 0) {
        run.state.finishedMinutes = undefined;
        await run.save("failed").catch((failure: unknown) => {
          if (run.savedStep !== step) run.note(`step ${step} could not be saved: ${messageOf(failure)}`);
        });
      }
      throw error;
    }
  }

  /** Tells bad data from an update that blew the weights up, after which even a batch that passed fails. */
  async #weightsAreGood(): Promise<boolean> {
    const repeat = this.#repeatGoodStep;
    if (!repeat) return false;
    const everything = await takeSnapshot(this.#run.stepper.variables.values());
    return !(await withSnapshot(everything, () => alone(repeat))).skipped;
  }

  async #giveUp(): Promise<Error> {
    const run = this.#run;
    const { out } = run.options;
    const { step } = run.state;
    let kept = step - this.#skipsInARow;
    if (await this.#weightsAreGood()) {
      await run.save("failed");
    } else {
      const checkpoint = await findCheckpoint({ out });
      kept = checkpoint?.state.step ?? 0;
      if (checkpoint) await run.weights.load(checkpoint);
      else restore(this.#initial ?? new Map());
      await (checkpoint ? run.weights.publish(checkpoint.state) : run.recipe.save(out, 0));
      await run.report("failed");
    }
    const cause = `a loss or gradient was not finite ${this.#skipsInARow} times in a row`;
    const remedy = "lower training.rate, set training.clip, or check the data";
    return new Error(`training stopped at step ${step}: ${cause}; ${remedy}. ${out} keeps the weights of step ${kept}`);
  }

  /** The newest value of the metric that picks the best weights. */
  #score(): number | undefined {
    const { recipe, state } = this.#run;
    return recipe.validation && state.validation?.metrics[recipe.validation.metric];
  }

  #showProgress(): void {
    const { state, clock, recipe, options } = this.#run;
    const { step, seconds, metrics } = state;
    const [loss, score] = [Object.values(metrics).at(0), this.#score()];
    const detail = [
      clock.totalSteps === undefined && `step ${step}`,
      loss !== undefined && `loss ${formatNumber(loss)}`,
      score !== undefined && `validation ${recipe.validation?.metric} ${formatNumber(score)}`,
    ];
    const total = clock.totalSteps ?? (options.minutes ?? 0) * 60;
    options.onProgress?.({
      task: "training",
      done: clock.totalSteps === undefined ? Math.min(seconds, total) : step,
      total,
      secondsLeft: clock.secondsLeft(),
      detail: detail.filter(Boolean).join(", "),
    });
  }
}
