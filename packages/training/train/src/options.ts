import type { TaskOptions } from "@reverie/base";
import type { Metrics } from "./recipe.js";

export interface TrainOptions extends TaskOptions {
  /** The run folder. */
  readonly out: string;
  /** Steps in all, those before a resume included. Default: the `steps` setting. */
  readonly steps?: number;
  /** Wall-clock minutes in all, instead of `steps`. */
  readonly minutes?: number;
  /** The `Date.now()` from which `minutes` count, so that they include preparing the data. Default: the call. */
  readonly startedAt?: number;
  /** Default 0. */
  readonly seed?: number;
  /** Pause after this step. */
  readonly stopAt?: number;
  /** Stop after this many validations in a row without a new best. */
  readonly patience?: number;
  /** Go on from the newest checkpoint in `out`, or start if it has none. */
  readonly resume?: boolean;
  /** Go on from the checkpoint of this step, and drop the later ones. */
  readonly resumeStep?: number;
  /** Weights to fine-tune: a model folder, or a loaded model, which may be the recipe's own. */
  readonly init?: string | object;
  /** Replace a run or a model that is already in `out`. */
  readonly force?: boolean;
  /** At the end, hand the run's event files to the `wandb` program. */
  readonly wandb?: boolean;
}

/** "paused" is by `stopAt`, "interrupted" by the signal, and "stopped early" by `patience`. All are saved. */
export type TrainStatus = "finished" | "stopped early" | "paused" | "interrupted";

export interface TrainResult {
  readonly status: TrainStatus;
  /** The run folder. The recipe's model is left with the weights that were saved there. */
  readonly folder: string;
  /** The path of report.html. */
  readonly report: string;
  readonly step: number;
  /** In all, over every resume. */
  readonly seconds: number;
  /** The time that this call's steps spent waiting for their batches. */
  readonly waitSeconds: number;
  /** Steps left out because a loss or gradient was not finite. */
  readonly skipped: number;
  /** The newest training metrics. */
  readonly metrics: Metrics;
  /** The newest validation metrics. */
  readonly validation?: Metrics;
  /** The baselines of the metric that picks the best weights, where even those do no better. */
  readonly unbeaten?: Metrics;
  readonly best?: { readonly step: number; readonly metric: string; readonly value: number; readonly folder: string };
}
