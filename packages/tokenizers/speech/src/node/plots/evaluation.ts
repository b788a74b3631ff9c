import type { TaskOptions } from "@reverie/base";
import type { SoundDataset, Split } from "@reverie/datasets";
import type { Plot } from "@reverie/train";
import { RunWatcher } from "@reverie/train/node";
import { LossSettings } from "../../loss.js";
import type { SpeechVqVae } from "../../speech.js";
import { hear, realSamples } from "../batches.js";
import type { Observer } from "../observe.js";
import type { Aligned, SpeechScores } from "../scores.js";
import { COMPARISON_TITLE, drawComparison } from "./comparison.js";
import { plotGradients } from "./gradients.js";
import { plotDistances, plotMaps, sampleSpace } from "./space.js";
import { plotSymbols } from "./symbols.js";
import { type Figure, writePlots } from "./write.js";

const NEIGHBOURS = [3, 10];
/** Each point of a training curve is the mean of those this near it. */
const SMOOTHING = 5;

interface Subject {
  readonly model: SpeechVqVae;
  readonly data: SoundDataset;
  readonly split: Split;
  readonly observer: Observer;
  readonly aligned: readonly Aligned[];
  readonly scores: SpeechScores;
}

/** A run's smoothed training curves of loss and perplexity. A folder that holds only a model has none. */
export async function readCurves(run: string): Promise<Plot[]> {
  const { plots } = await new RunWatcher(run).read();
  return plots
    .filter(({ title }) => title === "loss" || title === "perplexity")
    .map(({ series: [{ name, points }], ...plot }) => {
      const smoothed = points.map(([step], i) => {
        const reach = Math.min(SMOOTHING, i, points.length - 1 - i);
        return [
          step,
          points.slice(i - reach, i + reach + 1).reduce((sum, [, y]) => sum + y, 0) / (2 * reach + 1),
        ] as const;
      });
      return { ...plot, series: [{ name, points: smoothed }] };
    });
}

export async function writeEvaluationPlots(
  folder: string,
  { model, data, split, observer, aligned, scores }: Subject,
  { run, signal }: TaskOptions & { readonly run?: string },
): Promise<string> {
  const space = await sampleSpace(model, observer, data, split);
  const [window] = data.windows(split, { samples: observer.samples, limit: 1 });
  const sound = { rate: model.rate, samples: hear(window, realSamples(window, observer.samples)) };
  const [frame] = await observer.observe([window], (seen) => drawComparison(model.config, sound, seen, space.entries));
  const figures: Record<string, Figure> = { comparison: { title: COMPARISON_TITLE, frame }, ...plotSymbols(aligned) };
  for (const neighbours of NEIGHBOURS) {
    signal?.throwIfAborted();
    for (const [by, plot] of Object.entries(plotMaps(space, neighbours))) figures[`map-${neighbours}-by-${by}`] = plot;
  }
  figures.distances = plotDistances(space);
  figures.gradients = await plotGradients(model, data, LossSettings.parse({ wavenetCodes: 4 }));
  for (const plot of run === undefined ? [] : await readCurves(run)) figures[plot.title] = plot;
  const { alignment, ...rest } = scores;
  const shown = Object.entries({ ...rest, ari: alignment?.ari, ami: alignment?.ami, nmi: alignment?.nmi });
  return writePlots(folder, figures, {
    title: "Speech VQ-VAE",
    status: `${aligned.length} windows of the ${split} split of ${data.path}`,
    figures: Object.fromEntries(
      shown.flatMap(([name, value]) => (value === undefined ? [] : [[name, String(+value.toPrecision(3))]])),
    ),
  });
}
