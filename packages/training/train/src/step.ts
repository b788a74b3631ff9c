import { currentRanks, InputError, isRecord, mergeSettings, parseSettings } from "@reverie/base";
import {
  type Key,
  Parameter,
  parametersOf,
  randomKey,
  scalar,
  Tensor,
  type Variable,
  variablesOf,
} from "@reverie/tensor";
import { type CompiledObjective, compileObjective, type Inputs } from "./objective.js";
import { Optimizer } from "./optimizers/optimizer.js";
import type { Metrics, StepRecipe, Tensors } from "./recipe.js";
import { TrainingSettings } from "./settings.js";
import { startAlike } from "./shared.js";
import { restore, type Snapshot, takeSnapshot } from "./snapshot.js";

export interface StepOptions {
  /** The source of dropout and other draws. Default: a new key at each call. */
  readonly key?: Key;
  /** How much of the run is done, from 0 to 1. Default 0. */
  readonly progress?: number;
  /** Multiplies each optimizer's rate. Default 1. */
  readonly rateShare?: number;
}

export interface StepResult {
  /** `loss`, `gradientNorm` and the objectives' own metrics, as means over the micro-batches. */
  readonly metrics: Metrics;
  /** Whether an objective's loss or gradient was not finite. It and the later objectives then changed nothing. */
  readonly skipped: boolean;
}

export interface TrainStep<Batch> {
  /** Updates each objective once, from the mean gradient of the micro-batches. */
  (microBatches: readonly Batch[], options?: StepOptions): Promise<StepResult>;
  dispose(): Promise<void>;
}

interface Stage<Batch> {
  readonly prefix: string;
  readonly startsAt: number;
  readonly optimizer: Optimizer;
  readonly compiled: CompiledObjective<Batch>;
  rounds(batch: Batch): readonly Batch[];
}

/** Any other value in a batch, such as where its clips came from, would have the step compiled again each time. */
function tensorsOnly<Batch>(batch: Batch): Batch {
  if (!isRecord(batch)) return batch;
  const holdsTensors = (value: unknown): boolean =>
    value instanceof Tensor || ((Array.isArray(value) || isRecord(value)) && Object.values(value).some(holdsTensors));
  const hidden = Object.keys(batch).filter((name) => !holdsTensors(batch[name]));
  return { ...batch, ...Object.fromEntries(hidden.map((name) => [name, undefined])) };
}

/** A recipe's objectives with their optimizers. */
export class Stepper<Batch> {
  readonly settings: TrainingSettings;
  /** Everything that a step can change, by name. */
  readonly variables: ReadonlyMap<string, Variable>;
  readonly #recipe: StepRecipe<Batch>;
  readonly #stages: readonly Stage<Batch>[];
  /** Running statistics and the like, which a forward pass moves before its gradients are known to be finite. */
  readonly #buffers: readonly Variable[];
  readonly #weights: ReadonlyMap<string, Variable>;
  #calls = 0;
  #phase?: string;
  #hasRun = false;

  constructor(recipe: StepRecipe<Batch>) {
    const { model, auxiliary, objectives } = recipe;
    const settings = parseSettings(TrainingSettings, recipe.settings ?? {}, "training");
    const prefixes = objectives.map(({ name }) => (name ? `${name}/` : ""));
    if (new Set(prefixes).size < objectives.length || objectives.length === 0) {
      throw new InputError("objectives: give at least one, and a different name to each");
    }
    this.#stages = objectives.map((objective, i) => {
      const parameters = parametersOf(objective.parameters ?? model);
      if (parameters.size === 0 && !objective.apply)
        throw new InputError(`objectives.${i}: nothing to train; unfreeze some parameters`);
      const source = `objectives.${i}.settings`;
      const { value } = mergeSettings({ value: settings, source }, { value: objective.settings ?? {}, source });
      const optimizer = new Optimizer(parameters, parseSettings(TrainingSettings, value, source), objective.adamOnly);
      const options = { ...settings, isLast: i === objectives.length - 1 };
      const compiled = compileObjective(objective, optimizer, options);
      const rounds = (batch: Batch): Batch[] => (objective.rounds?.(batch) ?? [batch]).map(tensorsOnly);
      return { prefix: prefixes[i], startsAt: objective.startsAt ?? 0, optimizer, compiled, rounds };
    });
    const optimizers = this.#stages.map(({ optimizer }) => optimizer);
    const trained = objectives.map(({ parameters }) => parameters);
    const weights = changing({ model, auxiliary, trained });
    this.#buffers = [...weights.values()].filter((x) => !(x instanceof Parameter));
    this.#weights = weights;
    this.variables = new Map([...weights, ...changing({ optimizers })]);
    this.settings = settings;
    this.#recipe = recipe;
  }

  async run(microBatches: readonly Batch[], options: StepOptions = {}): Promise<StepResult> {
    const { key = randomKey(0).fold(this.#calls++), progress = 0 } = options;
    if (!(microBatches.length > 0)) throw new InputError("step: give a list of micro-batches, such as [batch]");
    // Each phase's graph holds its own memory, and a run does not return to an earlier one.
    const phase = this.#recipe.phase?.(progress);
    if (phase !== this.#phase) await this.dispose();
    this.#phase = phase;
    const metrics: Record<string, number> = {};
    const { rank, size } = currentRanks();
    const count = microBatches.length * size;
    const isFirst = progress === 0 && !this.#hasRun;
    this.#hasRun = true;
    let outputs = microBatches.map((): Tensors => ({}));
    for (const { prefix, compiled, rounds } of this.#active(progress)) {
      const [parts, earlier] = [microBatches.map(rounds), outputs];
      for (const round of parts[0].keys()) {
        const own = round === 0 ? key.fold(prefix) : key.fold(prefix).fold(`round ${round}`);
        const inputs = earlier.map((given, i) => this.#inputs(own.fold(i * size + rank), given, options));
        const batches = parts.map((part) => part[round]);
        if (size > 1 && isFirst) await startAlike(this.#weights, () => compiled.rehearse(batches[0], inputs[0], count));
        const buffers = await takeSnapshot(count > 1 ? this.#buffers : []);
        const outcome = await compiled.run(batches, inputs, own.fold(count - 1), this.#buffers);
        for (const [name, value] of Object.entries(outcome.metrics)) {
          metrics[prefix + name] = (metrics[prefix + name] ?? 0) + value / parts[0].length;
        }
        if (!outcome.finite) {
          restore(buffers);
          return { metrics, skipped: true };
        }
        outputs = earlier.map((given, i) => ({ ...given, ...outcome.outputs[i] }));
      }
    }
    return { metrics, skipped: false };
  }

  /** The most memory that a step of `count` such micro-batches takes, at the start or the end of the run. */
  bytes(batch: Batch, count: number): number {
    const graphsAt = (progress: number): string => `${this.#active(progress).length} ${this.#recipe.phase?.(progress)}`;
    let most = 0;
    for (const progress of graphsAt(0) === graphsAt(1) ? [0] : [0, 1]) {
      let [sum, outputs]: [number, Tensors] = [0, {}];
      for (const { compiled, rounds } of this.#active(progress)) {
        const estimate = compiled.bytes(rounds(batch)[0], this.#inputs(randomKey(0), outputs, { progress }), count);
        // Each graph's session keeps its own memory.
        sum += estimate.bytes;
        outputs = { ...outputs, ...estimate.outputs };
      }
      most = Math.max(most, sum);
    }
    return most;
  }

  /** The averages of the parameters that have one. */
  async averages(): Promise<Snapshot> {
    const snapshots = await Promise.all(this.#stages.map(({ optimizer }) => optimizer.average?.snapshot()));
    return new Map(snapshots.flatMap((snapshot) => [...(snapshot ?? [])]));
  }

  async dispose(): Promise<void> {
    for (const { compiled } of this.#stages) await compiled.dispose();
  }

  #active(progress: number): Stage<Batch>[] {
    return this.#stages.filter(({ startsAt }) => progress >= startsAt);
  }

  #inputs(key: Key, outputs: Tensors, { progress = 0, rateShare = 1 }: StepOptions): Inputs {
    const phase = this.#recipe.phase?.(progress) ?? "";
    return { key, outputs, phase, progress: scalar(progress), rateShare: scalar(rateShare) };
  }
}

/** The variables that are not frozen. A shared one appears once, under its first name. */
export function changing(owner: object): Map<string, Variable> {
  const seen = new Set<Variable>();
  return new Map([...variablesOf(owner)].filter(([, x]) => !x.frozen && !seen.has(x) && seen.add(x)));
}

/** The training loop's own step, for callers who bring their own loop. */
export function createTrainStep<Batch>(recipe: StepRecipe<Batch>): TrainStep<Batch> {
  const stepper = new Stepper(recipe);
  return Object.assign(stepper.run.bind(stepper), { dispose: () => stepper.dispose() });
}
