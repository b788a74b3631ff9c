import type { TrainingSettings } from "./settings.js";

/** The shares of the run that are done before and after a step. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

const COOLDOWN_SHARE = 0.3;

const FALLS: Record<TrainingSettings["schedule"], (progress: number) => number> = {
  constant: () => 1,
  cosine: (progress) => (1 + Math.cos(Math.PI * progress)) / 2,
  linear: (progress) => 1 - progress,
  sqrt: (progress) => Math.sqrt(1 - progress),
  cooldown: (progress) => Math.min(1, (1 - progress) / COOLDOWN_SHARE),
};

/** The share of the peak rate for a step. It rises by the step's end and falls by its start, so it is never zero. */
export function rateShare(settings: TrainingSettings, { from, to }: Span): number {
  const { schedule, warmup, finalRate, drops = [], dropFactor = 0.1 } = settings;
  if (to < warmup) return to / warmup;
  const progress = from > warmup ? (from - warmup) / (1 - warmup) : 0;
  const dropped = dropFactor ** drops.filter((at) => from >= at).length;
  return dropped * (finalRate + (1 - finalRate) * FALLS[schedule](progress));
}
