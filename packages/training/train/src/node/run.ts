import { InputError, messageOf, suggest } from "@reverie/base";
import { type Key, randomKey } from "@reverie/tensor";
import type { TrainOptions } from "../options.js";
import type { Recipe } from "../recipe.js";
import { VALIDATION_PREFIX } from "../report/curves.js";
import type { Stepper } from "../step.js";
import { writeCheckpoint } from "./checkpoints.js";
import { Clock } from "./clock.js";
import { MetricsLog } from "./log.js";
import { writePreviews, writeReport } from "./report.js";
import type { RunState } from "./state.js";
import { writeStatus } from "./status.js";
import { RunWeights } from "./weights.js";

const NOTES_KEPT = 30;
const STATUS_MS = 3000;

export const trainingKey = ({ seed = 0 }: TrainOptions): Key => randomKey(seed).fold("training");

/** One run's parts, and what it does between steps. None of that changes the course of the weights. */
export class Run<Batch> {
  readonly recipe: Recipe<Batch>;
  readonly options: TrainOptions;
  readonly stepper: Stepper<Batch>;
  readonly state: RunState;
  /** The step that this call of `train` began at. */
  readonly firstStep: number;
  readonly key: Key;
  readonly clock: Clock;
  readonly log: MetricsLog;
  readonly weights: RunWeights<Batch>;
  /** Of the newest checkpoint. */
  savedStep?: number;
  #announcedAt = 0;

  constructor(recipe: Recipe<Batch>, options: TrainOptions, stepper: Stepper<Batch>, state: RunState) {
    this.recipe = recipe;
    this.options = options;
    this.stepper = stepper;
    this.state = state;
    this.firstStep = state.step;
    this.key = trainingKey(options);
    this.clock = new Clock(state, stepper.settings, options);
    this.log = new MetricsLog(options.out);
    this.weights = new RunWeights(options.out, recipe, stepper);
  }

  /** Tells the user now, and in the report. */
  note(text: string): void {
    this.options.onNote?.(text);
    this.state.notes = [...this.state.notes, text].slice(-NOTES_KEPT);
  }

  async validate(): Promise<void> {
    const { state, weights, recipe } = this;
    const { validation } = recipe;
    if (!validation || state.validation?.step === state.step) return;
    const metrics = await weights.averaged(async () => {
      const metrics = await validation.run({
        key: this.key.fold("validation"),
        batchSize: state.microBatch,
        progress: this.clock.span().from,
        note: (text) => this.note(text),
      });
      const { metric, goal } = validation;
      if (!(metric in metrics)) {
        throw new InputError(`validation: it gave no metric "${metric}"; ${suggest(metric, Object.keys(metrics))}`);
      }
      const value = metrics[metric];
      const isBetter = !state.best || (goal === "max" ? value > state.best.value : value < state.best.value);
      state.validationsSinceBest++;
      if (Number.isFinite(value) && isBetter) {
        await weights.markBest();
        state.best = { step: state.step, value };
        state.validationsSinceBest = 0;
      }
      return metrics;
    });
    state.validation = { step: state.step, metrics };
    const named = Object.entries(metrics).map(([name, value]) => [VALIDATION_PREFIX + name, value]);
    await this.log.add(state.step, state.seconds, Object.fromEntries(named));
  }

  /** A picture that fails is no reason to end a run. */
  async preview(): Promise<void> {
    const { state, recipe, options } = this;
    const { out, signal } = options;
    if (!recipe.preview || signal?.aborted || state.previews.at(0)?.step === state.step) return;
    try {
      const context = { key: this.key.fold("preview"), batchSize: state.microBatch, signal };
      state.previews = await this.weights.averaged(async () =>
        writePreviews(out, state.step, (await recipe.preview?.(context)) ?? [], this.log.events),
      );
    } catch (error) {
      if (!signal?.aborted) this.note(`no preview at step ${state.step}: ${messageOf(error)}`);
    }
  }

  /** The checkpoint comes first, since a resume can make everything else from it. */
  async save(status: string): Promise<void> {
    await this.log.flush();
    this.clock.tick();
    await writeCheckpoint(this.options.out, this.state, this.weights.arrays(), this.stepper.settings.checkpoints);
    this.savedStep = this.state.step;
    await this.weights.publish(this.state);
    await this.report(status);
  }

  async report(status: string): Promise<void> {
    await this.log.flush();
    await writeReport(this.options.out, this.recipe, { state: this.state, curves: this.log.curves, status });
    this.#announce(status);
  }

  /** Keeps status.json current between checkpoints. */
  pulse(): void {
    if (Date.now() - this.#announcedAt > STATUS_MS) this.#announce("in progress");
  }

  #announce(status: string): void {
    const { title, validation } = this.recipe;
    const { step, seconds, previews, notes } = this.state;
    const times = { step, seconds, secondsLeft: this.clock.secondsLeft() };
    const judged = { metric: validation?.metric, baselines: validation?.baselines };
    this.#announcedAt = Date.now();
    writeStatus(this.options.out, { title, status, ...times, ...judged, previews, notes });
  }
}
