import { join } from "node:path";
import { type Arrays, loadWeights, openModelFolder, type WeightSource, weightsOf } from "@reverie/checkpoint";
import { Variable, variablesOf } from "@reverie/tensor";
import type { TrainOptions } from "../options.js";
import type { Recipe } from "../recipe.js";
import { restore, type Snapshot, withSnapshot } from "../snapshot.js";
import { changing, type Stepper } from "../step.js";
import { BEST_FOLDER } from "./files.js";
import type { RunState } from "./state.js";

export async function loadInitial(model: object, { init, signal }: TrainOptions): Promise<void> {
  if (init === undefined || init === model) return;
  const source =
    typeof init === "string"
      ? await openModelFolder(init, { signal })
      : { location: "init", weights: weightsOf(variablesOf(init)) };
  await loadWeights(variablesOf(model), source, { signal });
}

/** A run's three sets of weights (those being trained, their average, and the best so far) and its model folders. */
export class RunWeights<Batch> {
  readonly #folder: string;
  readonly #recipe: Recipe<Batch>;
  readonly #stepper: Stepper<Batch>;
  /** For each of the model's variables, one that holds its best value. */
  readonly #best = new Map<Variable, Variable>();
  /** All that a checkpoint holds. With the best weights in it, going back to one brings back its best too. */
  readonly #stored: Map<string, Variable>;
  #publishedBest?: number;

  constructor(folder: string, recipe: Recipe<Batch>, stepper: Stepper<Batch>) {
    this.#folder = folder;
    this.#recipe = recipe;
    this.#stepper = stepper;
    const frozen = [...variablesOf({ model: recipe.model })].filter(([, variable]) => variable.frozen);
    this.#stored = new Map([...stepper.variables, ...frozen]);
    for (const [name, variable] of recipe.validation ? changing({ best: recipe.model }) : []) {
      const copy = new Variable(variable.shape, { dtype: variable.dtype });
      this.#best.set(variable, copy);
      this.#stored.set(name, copy);
    }
  }

  arrays(): Arrays {
    return weightsOf(this.#stored);
  }

  load(checkpoint: WeightSource): Promise<void> {
    return loadWeights(this.#stored, checkpoint);
  }

  async averaged<T>(run: () => Promise<T>): Promise<T> {
    return withSnapshot(await this.#stepper.averages(), run);
  }

  /** Takes the model's present weights as the best. */
  async markBest(): Promise<void> {
    for (const [variable, copy] of this.#best) copy.load(await variable.data());
  }

  /** Writes the run's own model folder, and best/ if that has changed. */
  async publish(state: RunState): Promise<void> {
    const { best } = state;
    const save = (folder: string, { snapshot, step }: Choice): Promise<void> =>
      withSnapshot(snapshot, () => this.#recipe.save(folder, step));
    await save(this.#folder, await this.#kept(state));
    if (!best || best.step === this.#publishedBest) return;
    await save(join(this.#folder, BEST_FOLDER), { snapshot: await this.#bestSnapshot(), step: best.step });
    this.#publishedBest = best.step;
  }

  /** Leaves the model with the weights that `publish` wrote. */
  async settle(state: RunState): Promise<void> {
    restore((await this.#kept(state)).snapshot);
  }

  async #kept({ step, best }: RunState): Promise<Choice> {
    if (best && this.#stepper.settings.keep === "best")
      return { snapshot: await this.#bestSnapshot(), step: best.step };
    return { snapshot: await this.#stepper.averages(), step };
  }

  async #bestSnapshot(): Promise<Snapshot> {
    return new Map(await Promise.all([...this.#best].map(async ([x, copy]) => [x, await copy.data()] as const)));
  }
}

interface Choice {
  readonly snapshot: Snapshot;
  readonly step: number;
}
