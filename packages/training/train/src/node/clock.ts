import type { TrainOptions } from "../options.js";
import type { Span } from "../schedule.js";
import type { TrainingSettings } from "../settings.js";
import type { RunState } from "./state.js";

/** The shares of the time that validating with saving, and previewing, may take. */
const VALIDATION_SHARE = 0.025;
const PREVIEW_SHARE = 0.01;
const VALIDATIONS = 10;
const [FEWEST_STEPS_BETWEEN, MOST_STEPS_BETWEEN] = [50, 2000];
const SECONDS_BETWEEN_CHECKPOINTS = 120;

type Chore = keyof RunState["costs"];

/** Where a run stands in its steps or minutes, and which chores are due. Keeps the times in `state` current. */
export class Clock {
  /** Undefined in a run by minutes. */
  readonly totalSteps?: number;
  readonly #state: RunState;
  readonly #minutes?: number;
  readonly #validateEvery?: number;
  readonly #zero: number;
  readonly #lastDone: Record<Chore, number>;
  /** A moving mean, without the first step, which compiles. */
  #stepSeconds = 0;
  #loopZero?: number;

  constructor(state: RunState, settings: TrainingSettings, { steps, minutes, startedAt = Date.now() }: TrainOptions) {
    this.#state = state;
    this.#minutes = minutes;
    this.totalSteps = minutes === undefined ? (steps ?? settings.steps) : undefined;
    const even = this.totalSteps && Math.ceil(this.totalSteps / VALIDATIONS);
    this.#validateEvery =
      settings.validateEvery ?? (even && Math.min(MOST_STEPS_BETWEEN, Math.max(FEWEST_STEPS_BETWEEN, even)));
    this.#zero = startedAt / 1000 - state.seconds;
    const now = state.loopSeconds;
    this.#lastDone = { validation: now, preview: now, saving: now };
    this.tick();
  }

  tick(): void {
    const now = Date.now() / 1000;
    this.#state.seconds = now - this.#zero;
    if (this.#loopZero !== undefined) this.#state.loopSeconds = now - this.#loopZero;
  }

  /** Call after each step. */
  stepped(): void {
    const before = this.#state.loopSeconds;
    this.#loopZero ??= Date.now() / 1000 - before;
    this.tick();
    const taken = this.#state.loopSeconds - before;
    this.#stepSeconds += (taken - this.#stepSeconds) * (this.#stepSeconds > 0 ? 0.1 : 1);
  }

  async timed<T>(chore: Chore, run: () => Promise<T>): Promise<T> {
    const start = Date.now();
    const result = await run();
    this.tick();
    this.#state.costs[chore] = (Date.now() - start) / 1000;
    this.#lastDone[chore] = this.#state.loopSeconds;
    return result;
  }

  /** Seconds of steps to come. A run by minutes holds back what its last validation, preview and saving will take. */
  secondsLeft(): number {
    const { step, seconds, costs } = this.#state;
    if (this.#minutes === undefined) return ((this.totalSteps ?? step) - step) * this.#stepSeconds;
    return Math.max(0, this.#minutes * 60 - seconds - costs.validation - costs.preview - costs.saving);
  }

  /** Even a run whose preparation took all its minutes makes one step. */
  isOver(): boolean {
    const { step, finishedMinutes = 0 } = this.#state;
    if (this.totalSteps !== undefined) return step >= this.totalSteps;
    return finishedMinutes >= (this.#minutes ?? 0) || (step > 0 && this.secondsLeft() <= this.#stepSeconds);
  }

  /** Of the next step. */
  span(): Span {
    const { step, loopSeconds } = this.#state;
    if (this.totalSteps !== undefined) return { from: step / this.totalSteps, to: (step + 1) / this.totalSteps };
    const length = Math.max(this.#stepSeconds, 1e-3);
    const whole = loopSeconds + Math.max(this.secondsLeft(), length);
    return { from: loopSeconds / whole, to: (loopSeconds + length) / whole };
  }

  /** By count in a run by steps, since validation decides the best weights and when patience ends. */
  validationIsDue(): boolean {
    const { loopSeconds, costs } = this.#state;
    if (this.#validateEvery) return this.validationFallsOnStep();
    const left = this.secondsLeft();
    const gap = Math.max((loopSeconds + left) / VALIDATIONS, (costs.validation + costs.saving) / VALIDATION_SHARE);
    return this.#since("validation") >= gap && left > gap / 2;
  }

  validationFallsOnStep(): boolean {
    return this.#validateEvery ? this.#state.step % this.#validateEvery === 0 : false;
  }

  previewIsDue(): boolean {
    return this.#since("preview") >= this.#state.costs.preview / PREVIEW_SHARE;
  }

  /** Between validations that are far apart. */
  savingIsDue(): boolean {
    return this.#since("saving") >= Math.max(SECONDS_BETWEEN_CHECKPOINTS, this.#state.costs.saving * 200);
  }

  #since(chore: Chore): number {
    return this.#state.loopSeconds - this.#lastDone[chore];
  }
}
